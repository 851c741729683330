package smash

import (
	"bytes"
	"os"
	"slices"
	"strconv"
	"strings"

	"gosh/dialects/internal/shell"
	"gosh/kernel"
	"gosh/messages"
)

func (s *smash) chprompt(call *shell.Call) {
	if call.Piped {
		return
	}
	s.prompt = ""
	if len(call.Args) > 0 {
		s.prompt = call.Args[0]
	}
}

func (s *smash) showpid(call *shell.Call) {
	call.Out.Say("showpid", messages.Number("pid", os.Getpid()))
}

func (s *smash) pwd(call *shell.Call) {
	if folder, err := s.Kernel.Getcwd(); err != nil {
		call.Err.ReportCall(err)
	} else {
		call.Out.Print(folder + "\n")
	}
}

func (s *smash) cd(call *shell.Call) {
	switch {
	case len(call.Args) == 0:
		s.refuseLine(call.Err)
	case len(call.Args) > 1:
		call.Err.Say("cd_too_many")
	case call.Args[0] != "-":
		s.changeFolder(call, call.Args[0])
	case s.lastFolder == "":
		call.Err.Say("cd_no_oldpwd")
	default:
		s.changeFolder(call, s.lastFolder)
	}
}

func (s *smash) changeFolder(call *shell.Call, path string) {
	if call.Piped {
		call.Err.ReportCall(s.Kernel.CheckChdir(path))
		return
	}
	from, err := s.Kernel.Getcwd()
	if err != nil {
		from = s.folder // it has been deleted, which must not trap the user in it
	}
	if err := s.Kernel.Chdir(path); err != nil {
		call.Err.ReportCall(err)
		return
	}
	s.lastFolder = from
	s.folder, _ = s.Kernel.Getcwd()
}

func (s *smash) head(call *shell.Call) {
	args, lines := call.Args, 10
	if len(args) > 0 && strings.HasPrefix(args[0], "-") {
		if !shell.Digits(args[0][1:]) {
			s.refuseLine(call.Err)
			return
		}
		lines, _ = strconv.Atoi(args[0][1:]) // too large a number comes back as the largest
		args = args[1:]
	}
	if len(args) == 0 {
		call.Err.Say("head_no_file")
		return
	}
	if len(args) > 1 {
		s.refuseLine(call.Err)
		return
	}
	file, err := s.Kernel.Open(kernel.Redirect{Path: args[0], Flags: kernel.Read}, s.Interrupted)
	if err != nil {
		call.Err.ReportCall(err)
		return
	}
	call.Out.Stream(&kernel.Feed{Source: file, Filter: firstLines(lines), Failed: call.Err.ReportCall})
}

// firstLines passes pieces of a file until it has passed that many newlines.
func firstLines(left int) func([]byte) ([]byte, bool) {
	return func(piece []byte) ([]byte, bool) {
		end := 0
		for ; left > 0; left-- {
			newline := bytes.IndexByte(piece[end:], '\n')
			if newline < 0 {
				return piece, true
			}
			end += newline + 1
		}
		return piece[:end], false
	}
}

func (s *smash) quit(call *shell.Call) {
	if slices.Contains(call.Args, "kill") {
		jobs := s.Kernel.Jobs()
		call.Out.Say("quit_killing", messages.Number("count", len(jobs)))
		for _, job := range jobs {
			call.Out.Say("quit_killed_job", shell.JobFields(job)...)
			call.Err.ReportCall(s.Kernel.Kill(job))
		}
	}
	if !call.Piped {
		s.Exit(0)
	}
}
