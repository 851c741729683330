package shell

import (
	"errors"
	"io"
	"strings"

	"gosh/kernel"
	"gosh/messages"
)

// Options are what the command line asks of a shell.
type Options struct {
	Argv0    string   // how the shell was called
	Flags    string   // one-letter flags, run together
	Operands []string // at most one is right: the script
	Command  *string  // the line given to -c
	Messages string   // the path of a catalog
	Wording  string   // the text of one, which Messages goes over
	// Observe, if set, sees every event.
	Observe func(kernel.Event)
}

// exit is what Session.Exit panics with. Like C's exit in a signal handler, it
// leaves from however deep a wait, but Run can still give the terminal back.
type exit struct{ status int }

// Run is a shell from start to end, and returns its exit status. The error is
// a reason why it could not start.
func Run(dialect *Dialect, options Options) (status int, err error) {
	s := &Session{dialect: dialect, options: options, Interactive: options.Command == nil && len(options.Operands) == 0}
	s.Stdout, s.Stderr = s.fileOutput(kernel.Stdout), s.fileOutput(kernel.Stderr)
	if options.Wording != "" {
		if err := s.messages().OverrideWith(options.Argv0, options.Wording); err != nil {
			return 0, err
		}
	}
	if options.Messages != "" {
		if err := s.messages().Override(options.Messages); err != nil {
			return 0, err
		}
	}
	// Opening a FIFO waits for its writer, and Ctrl-C must still end that.
	input, inputErr := s.openInput()

	var interpreter Interpreter
	s.Kernel, err = kernel.Open(dialect.Policy, func(event kernel.Event) { interpreter.Handle(event) }, options.Observe)
	if err != nil {
		return 0, errors.New("cannot start: " + messages.Strerror(err))
	}
	defer func() { s.Kernel.Close(status) }()
	return untilExit(func() int {
		s.checkCommandLine(inputErr)
		interpreter = dialect.New(s)
		s.loop(interpreter, input)
		return interpreter.EndOfInput()
	}), nil
}

// untilExit returns the status that run returns, or gives to Session.Exit.
func untilExit(run func() int) (status int) {
	defer func() {
		switch reason := recover().(type) {
		case nil:
		case exit:
			status = reason.status
		default:
			panic(reason)
		}
	}()
	return run()
}

func (s *Session) openInput() (*kernel.Input, error) {
	switch {
	case s.options.Command != nil:
		return kernel.TextInput(*s.options.Command), nil
	case len(s.options.Operands) == 1:
		return kernel.OpenScript(s.options.Operands[0])
	}
	return kernel.StandardInput(), nil
}

func (s *Session) checkCommandLine(inputErr error) {
	if operands := len(s.options.Operands); operands > 1 || operands == 1 && s.options.Command != nil {
		s.Stderr.Say("too_many_scripts", s.name())
		s.Exit(1)
	}
	if inputErr != nil {
		s.Stderr.Say("script_unreadable", s.name(), messages.Text("file", s.options.Operands[0]), Reason(inputErr))
		s.Exit(1)
	}
	if s.dialect.MergeStderr {
		s.Kernel.MergeStderr()
	}
	for _, letter := range s.options.Flags {
		if strings.ContainsRune(s.dialect.Flags, letter) {
			continue
		}
		if s.dialect.BadFlag != nil {
			s.dialect.BadFlag(s, letter)
		}
		s.Stderr.Say("unknown_flag", s.name(), messages.Text("flag", string(letter)))
		s.Exit(2)
	}
}

func (s *Session) loop(interpreter Interpreter, input *kernel.Input) {
	mayBeShebang := len(s.options.Operands) == 1
	for {
		s.Kernel.Poll()
		s.interrupted, s.writeFailed = false, false
		interpreter.BeforeRead()
		line, err := s.Kernel.ReadLine(input, func() bool { return s.interrupted && s.InterruptibleRead })
		s.interrupted = false
		switch {
		case err == nil && mayBeShebang && strings.HasPrefix(line, "#!"):
		case err == nil:
			line = strings.TrimSuffix(line, "\n")
			if s.Kernel.Observed() {
				s.Kernel.Announce(kernel.LineRead{Line: line})
			}
			interpreter.Run(line)
		case err == io.EOF:
			return
		case err == kernel.ErrInterrupted:
			s.Stderr.Print("\n")
			continue
		case err == kernel.ErrLineTooLong:
			s.Fail("line_too_long", s.name())
		case err == kernel.ErrLineHasNUL:
			s.Fail("line_has_nul", s.name())
		default:
			s.ReportCall(err)
			s.Exit(1)
		}
		mayBeShebang = false
	}
}
