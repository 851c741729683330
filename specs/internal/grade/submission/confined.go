package submission

// The readers of 7z and xz allocate whatever a header asks for, and Go cannot recover
// from that. So they run in a process of their own, which hands the entries on as a tar.

import (
	"archive/tar"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
)

// UnpackerName is the name under which gosh runs Unpacker.
const UnpackerName = "gosh-unpack"

const unpackerMemory = 1 << 30

// The unpacker's exit statuses. 2 is Go's own, for running out of memory.
const (
	exitRefused = iota + 3
	exitTooLarge
	exitUnreadable
)

// confined returns the walker for "7z" or "xz".
func confined(format string) walker {
	return func(source string, limit int64, visit func(entry) error) error {
		var complaint strings.Builder
		cmd := exec.Command("/proc/self/exe", format, source, strconv.FormatInt(limit, 10))
		cmd.Args[0], cmd.Stderr, cmd.Env = UnpackerName, &complaint, []string{"GOMAXPROCS=1"}
		entries, err := cmd.StdoutPipe()
		if err == nil {
			err = cmd.Start()
		}
		if err != nil {
			return unreadable(format, err)
		}
		if err = walkTar(tar.NewReader(entries), visit); err != nil {
			cmd.Process.Kill()
		}
		ended := cmd.Wait()
		switch status := cmd.ProcessState.ExitCode(); {
		case ended == nil, err != nil:
			return err
		case status == exitRefused:
			return errors.New(complaint.String())
		case status == exitTooLarge:
			return errTooLarge
		case status == exitUnreadable:
			return unreadableError{errors.New(complaint.String())}
		case strings.Contains(complaint.String(), "memory"), strings.Contains(complaint.String(), "allocate"):
			return unreadable(format, fmt.Errorf("it asks for more than %d MiB of memory", unpackerMemory>>20))
		}
		return unreadable(format, ended)
	}
}

// Unpacker is the process that confined starts.
func Unpacker() (status int) {
	if len(os.Args) != 4 {
		fmt.Fprintln(os.Stderr, UnpackerName, "is for gosh's own use")
		return exitRefused
	}
	format, source, limit := os.Args[1], os.Args[2], os.Args[3]
	most, err := strconv.ParseInt(limit, 10, 64)
	// This fails only where the limit is lower already.
	syscall.Setrlimit(syscall.RLIMIT_DATA, &syscall.Rlimit{Cur: unpackerMemory, Max: unpackerMemory})
	if out := tar.NewWriter(os.Stdout); err == nil {
		walk := map[string]walker{"7z": walk7z, "xz": walkStream}[format]
		err = walk(source, most, func(e entry) error { return writeEntry(out, e, most) })
	}
	if err == nil {
		return 0
	}
	fmt.Fprint(os.Stderr, err)
	if errors.Is(err, errTooLarge) {
		return exitTooLarge
	} else if errors.As(err, &unreadableError{}) {
		return exitUnreadable
	}
	return exitRefused
}

func writeEntry(out *tar.Writer, e entry, limit int64) error {
	header := tar.Header{Name: e.name, Mode: int64(e.mode.Perm()), Linkname: e.target, Typeflag: tar.TypeFifo}
	var data bytes.Buffer
	switch e.mode.Type() {
	case fs.ModeDir:
		header.Typeflag = tar.TypeDir
	case fs.ModeSymlink:
		header.Typeflag = tar.TypeSymlink
	case 0:
		content, err := e.open()
		if err != nil {
			return err
		}
		defer content.Close()
		header.Typeflag = tar.TypeReg
		if header.Size, err = io.Copy(&data, &capped{content, limit}); err != nil {
			return err
		}
	}
	if err := out.WriteHeader(&header); err != nil {
		return unreadable("an archive", err)
	}
	if _, err := data.WriteTo(out); err != nil {
		return err
	}
	return out.Flush()
}
