// Package smash is the "small shell" of the Technion's course 234123.
package smash

import (
	_ "embed"
	"slices"
	"syscall"

	"gosh/dialects/internal/shell"
	"gosh/kernel"
	"gosh/messages"
)

//go:embed messages.yaml
var catalog string

func caught() kernel.Dispositions {
	return kernel.Dispositions{syscall.SIGINT: kernel.Catch, syscall.SIGTSTP: kernel.Catch, syscall.SIGALRM: kernel.Catch}
}

// Dialect describes smash.
func Dialect() *shell.Dialect {
	return &shell.Dialect{
		Name: "smash", Program: "smash", Catalogs: []string{catalog},
		Summary: "the Technion's small shell: jobs, timeout, head, pipes",
		Helpers: []string{"my_sleep"},
		Policy:  kernel.Policy{OwnGroups: true, Signals: caught()},
		New: func(session *shell.Session) shell.Interpreter {
			s := &smash{Session: session, shownStopped: map[*kernel.Job]bool{}, childSignals: caught()}
			s.builtins = shell.Builtins{
				"chprompt": s.chprompt, "showpid": s.showpid, "pwd": s.pwd, "cd": s.cd, "head": s.head,
				"jobs": s.jobs, "kill": s.kill, "fg": s.fg, "bg": s.bg, "quit": s.quit,
				"timeout": func(call *shell.Call) { call.Err.Say("invalid_arguments", commandField(call)) },
			}
			return s
		},
	}
}

type smash struct {
	*shell.Session
	builtins     shell.Builtins
	childSignals kernel.Dispositions
	bash         bash

	line         string // the one being run
	prompt       string // "" for the default
	folder       string // as of the last cd
	lastFolder   string
	foreground   *kernel.Job
	shownStopped map[*kernel.Job]bool // "kill -19" stops a job without this
	keyPresses   int                  // how many times Ctrl-C or Ctrl-Z has come
}

func (s *smash) BeforeRead() {
	if s.prompt == "" {
		s.Stdout.Prompt("prompt")
	} else {
		s.Stdout.Prompt("prompt_changed", messages.Text("name", s.prompt))
	}
}

func (s *smash) EndOfInput() int { return 0 }

func (s *smash) Run(line string) {
	s.line = line
	c, err := parse(line)
	if err != nil {
		s.refuseLine(s.Stderr)
		return
	}
	var job *kernel.Job
	commands := make([]kernel.Command, len(c.stages))
	for i, st := range c.stages {
		st, limits := st.withoutTimeouts()
		for _, limit := range limits {
			// The alarm comes even if no job does, as for a builtin; job is then nil.
			s.Kernel.After(limit, func() { s.timeUp(job) })
		}
		s.prepare(st, commands, i)
	}
	if s.Interrupted() {
		for _, command := range commands {
			command.Feed.Close()
		}
		return
	}
	if len(commands) == 1 && commands[0].Programs == nil {
		return
	}
	job = s.Start(kernel.Pipeline{Line: line, Commands: commands, Background: c.background, Signals: s.childSignals})
	if job != nil && c.background {
		s.Kernel.List(job)
	} else if job != nil {
		s.wait(job)
	}
}

// prepare makes a stage command i, and runs it now if it is a builtin.
func (s *smash) prepare(st stage, commands []kernel.Command, i int) {
	command, words := &commands[i], shell.Words(st.text)
	command.PipeStderr = st.pipeStderr
	if st.needsBash {
		// Bash has these three too. Its kill would take a job's id for a pid.
		if name := commandName(st.text); s.builtins[name] == nil || slices.Contains([]string{"pwd", "cd", "head"}, name) {
			command.Programs = s.bash.programs(st.whole)
		} else {
			s.refuseLine(s.Stderr)
		}
		return
	}
	for _, out := range st.outputs {
		redirect := kernel.Redirect{FD: int(kernel.Stdout), Path: out.path, Flags: kernel.Truncate, Perm: 0o666}
		if out.append {
			redirect.Flags = kernel.Append
		}
		command.Redirects = append(command.Redirects, redirect)
	}
	if s.builtins.Has(words) {
		s.Stderr.ReportCall(s.RunStage(s.builtins, words, commands, i))
	} else if len(words) > 0 || len(st.outputs) > 0 {
		command.Programs = s.bash.programs(st.text)
	}
}

func (s *smash) refuseLine(to *shell.Output) { to.Say("bad_command", messages.Text("line", s.line)) }

func commandField(call *shell.Call) messages.Field { return messages.Text("command", call.Name) }
