package warden

import (
	"cmp"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"

	"gosh/specs/internal/play/disposition"
	"gosh/specs/internal/play/holdproto"
	"gosh/specs/internal/read/pattern"
	"gosh/specs/internal/read/spec"
	"gosh/specs/internal/tell/result"
)

const scriptName = "script.sh"

// Every case has a controlling terminal, also when it runs on pipes: ps lists
// only processes that have one.
type terminal struct {
	master, slave int
	name          string
	modes         unix.Termios // as the shell found them
}

func (w *warden) start() error {
	if w.Case.Processes > w.Sandbox.Processes {
		return &skip{fmt.Sprintf("it needs %d processes, and the limit is %d", w.Case.Processes, w.Sandbox.Processes)}
	}
	if w.Sandbox.Namespaces {
		w.Base = "/tmp"
	}
	unix.Umask(0o022)
	w.folder = cmp.Or(w.Folder, filepath.Join(w.Base, cmp.Or(w.Case.Folder, "work")))
	w.values = pattern.Values{"dir": w.folder, "prompt": string(w.Case.Prompt)}
	if w.Case.Prompt != "" && !w.Case.Exact {
		w.prompts = []string{string(w.Case.Prompt)}
	}
	for _, noise := range w.Case.Noise {
		w.noise = append(w.noise, regexp.MustCompile(spec.WholeLine(noise)))
	}
	for _, prepare := range []func() error{w.makeFolder, w.listen, w.openTerminal} {
		if err := prepare(); err != nil {
			return err
		}
	}
	files, err := w.connect()
	if err != nil {
		return err
	}
	argv, err := w.commandLine()
	if err != nil {
		return err
	}
	w.resetSignals()
	closeInheritedOnExec()
	w.shell.pid, err = w.Sandbox.Start(w.User, argv, &syscall.ProcAttr{
		Dir: w.folder, Env: w.environment(), Files: files,
		Sys: &syscall.SysProcAttr{Foreground: true, Ctty: w.terminal.slave},
	})
	disposition.Default(unix.SIGCHLD) // in case the shell was to inherit it ignored
	if err == unix.EAGAIN || err == unix.ENOMEM {
		return fmt.Errorf("cannot start the shell: %w; try fewer --jobs", err)
	} else if err != nil {
		return failf("%s cannot be run: %v", filepath.Base(argv[0]), err)
	}
	for _, fd := range slices.Compact(files) {
		if int(fd) != w.terminal.slave {
			unix.Close(int(fd))
		}
	}
	w.values["shell.pid"] = strconv.Itoa(w.shell.pid)
	w.jobs["shell"] = &job{name: "the shell", pid: w.shell.pid, socket: none}
	return nil
}

func (w *warden) makeFolder() error {
	files := map[string]spec.Text{}
	maps.Copy(files, w.Case.Files)
	if w.Case.Script != nil {
		files[scriptName] = *w.Case.Script
	}
	if err := os.MkdirAll(w.folder, 0o755); err != nil {
		return err
	}
	for name, content := range files {
		if err := makeFile(w.folder+"/"+name, string(content)); err != nil {
			return err
		}
	}
	for _, name := range w.Case.Helpers {
		os.Symlink(filepath.Join(w.Bin, "gosh"), filepath.Join(w.folder, name)) // the case's own file wins
	}
	if w.User == os.Geteuid() {
		return nil
	}
	if !w.Sandbox.Namespaces {
		if err := os.Chown(w.Base, w.User, w.User); err != nil {
			return err
		}
	}
	return filepath.WalkDir(cmp.Or(append(w.Sandbox.Writable, w.folder)...), func(path string, _ fs.DirEntry, err error) error {
		return cmp.Or(err, os.Lchown(path, w.User, w.User))
	})
}

func makeFile(path, content string) error {
	if strings.HasSuffix(path, "/") {
		return os.MkdirAll(path, 0o755)
	}
	mode := fs.FileMode(0o644)
	if strings.HasPrefix(content, "#") {
		mode = 0o755
	}
	return cmp.Or(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(content), mode))
}

func (w *warden) openTerminal() error {
	master, slave, err := pty.Open()
	if err != nil {
		return fmt.Errorf("opening a terminal: %w", err)
	}
	defer master.Close()
	defer slave.Close()
	t := &w.terminal
	t.name = strings.TrimPrefix(slave.Name(), "/dev/")
	t.master, _ = unix.FcntlInt(master.Fd(), unix.F_DUPFD_CLOEXEC, 3)
	t.slave, _ = unix.FcntlInt(slave.Fd(), unix.F_DUPFD_CLOEXEC, 3)
	unix.SetNonblock(t.master, true)
	unix.Fchown(t.slave, w.User, -1)
	modes, err := unix.IoctlGetTermios(t.slave, unix.TCGETS)
	if err != nil {
		return err
	}
	// The output is the shell's alone: no echo, no added \r, nothing lost to Ctrl-C.
	modes.Lflag = modes.Lflag&^unix.ECHO | unix.NOFLSH
	modes.Oflag &^= unix.ONLCR
	t.modes = *modes
	return cmp.Or(unix.IoctlSetTermios(t.slave, unix.TCSETS, modes), unix.IoctlSetInt(t.slave, unix.TIOCSCTTY, 0))
}

// connect returns the shell's three descriptors.
func (w *warden) connect() ([]uintptr, error) {
	if t := w.terminal; w.Case.Terminal {
		w.input, w.streams = input{fd: t.master}, []*stream{{kind: result.Stdout, fd: t.master}}
		return []uintptr{uintptr(t.slave), uintptr(t.slave), uintptr(t.slave)}, nil
	}
	var pipes [3][2]int
	for i := range pipes {
		if err := unix.Pipe2(pipes[i][:], unix.O_CLOEXEC); err != nil {
			return nil, err
		}
		unix.Fchown(pipes[i][0], w.User, -1) // or /dev/stdout could not be opened
	}
	files := []uintptr{uintptr(pipes[0][0]), uintptr(pipes[1][1]), uintptr(pipes[2][1])}
	w.input = input{fd: pipes[0][1]}
	w.streams = []*stream{{kind: result.Stdout, fd: pipes[1][0]}, {kind: result.Stderr, fd: pipes[2][0]}}
	for _, fd := range []int{pipes[0][1], pipes[1][0], pipes[2][0]} {
		unix.SetNonblock(fd, true)
	}
	if w.Case.Merged {
		w.streams, files[2] = w.streams[:1], files[1]
	}
	if w.Case.InputFile == nil {
		return files, nil
	}
	path := filepath.Join(w.Base, "input.txt")
	err := makeFile(path, string(*w.Case.InputFile))
	fd, openErr := unix.Open(path, unix.O_RDONLY|unix.O_CLOEXEC, 0)
	files[0], w.input = uintptr(fd), input{fd: none, ended: true}
	w.dialogue.add(result.Typed, string(*w.Case.InputFile))
	return files, cmp.Or(err, openErr)
}

func (w *warden) commandLine() ([]string, error) {
	argv := slices.Clone(w.Shell)
	if w.Explain {
		path := filepath.Join(w.Base, "explain")
		err := cmp.Or(unix.Mkfifo(path, 0o600), os.Chown(path, w.User, -1))
		fd, openErr := unix.Open(path, unix.O_RDWR|unix.O_NONBLOCK|unix.O_CLOEXEC, 0)
		if err = cmp.Or(err, openErr); err != nil {
			return nil, err
		}
		w.streams, argv = append(w.streams, &stream{kind: result.Explanation, fd: fd}), append(argv, "--explain="+path)
	}
	argv = append(argv, w.Case.Args...)
	if w.Case.Script != nil {
		argv = append(argv, scriptName)
		w.dialogue.act("runs the shell on this script")
		w.dialogue.add(result.Typed, string(*w.Case.Script))
	}
	return argv, nil
}

// environment is the same wherever gosh runs, but for the end of PATH.
func (w *warden) environment() []string {
	variables := map[string]string{
		"PATH": w.Bin + "/helpers:/usr/bin:/bin:" + w.Path, "HOME": w.Base, "TMPDIR": w.Base, "PWD": w.folder,
		"LC_ALL": "C", "TERM": "dumb", "USER": "student",
		holdproto.SocketVariable: w.socketPath(),
		"GOMAXPROCS":             "1", // the helpers need fewer threads, and threads count as processes
	}
	for name, value := range w.Case.Env {
		variables[name] = strings.ReplaceAll(string(value), "{dir}", w.folder)
	}
	var env []string
	for _, name := range slices.Sorted(maps.Keys(variables)) {
		env = append(env, name+"="+variables[name])
	}
	return env
}

// resetSignals keeps from the shell whatever gosh was started with, as by nohup.
// A child gets the default for each signal that Go handles, and inherits the rest.
func (w *warden) resetSignals() {
	unix.PthreadSigmask(unix.SIG_SETMASK, &unix.Sigset_t{}, nil)
	for _, sig := range []syscall.Signal{unix.SIGHUP, unix.SIGINT, unix.SIGTSTP, unix.SIGTTIN, unix.SIGTTOU, unix.SIGCONT} {
		disposition.Default(sig)
	}
	for _, sig := range w.Case.Ignoring {
		signal.Ignore(syscall.Signal(sig))
	}
}

func closeInheritedOnExec() {
	if unix.CloseRange(3, ^uint(0)>>32, unix.CLOSE_RANGE_CLOEXEC) == nil {
		return
	}
	for fd := 3; fd < 1024; fd++ {
		unix.CloseOnExec(fd)
	}
}
