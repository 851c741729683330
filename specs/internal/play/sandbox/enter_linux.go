package sandbox

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// WardenAttributes are for starting the process that will call Enter. It leads
// a session, so that the tested shell does not: Linux drops the terminal's stop
// signals for a process group with no parent in its session.
func (s Sandbox) WardenAttributes() *syscall.SysProcAttr {
	attributes := &syscall.SysProcAttr{Setsid: true}
	if !s.Namespaces {
		return attributes
	}
	attributes.Cloneflags = unix.CLONE_NEWPID | unix.CLONE_NEWNET // these keep nothing once their processes are gone
	if uid, gid := os.Geteuid(), os.Getegid(); uid != 0 {
		attributes.Cloneflags |= unix.CLONE_NEWUSER
		attributes.UidMappings = []syscall.SysProcIDMap{{ContainerID: uid, HostID: uid, Size: 1}}
		attributes.GidMappings = []syscall.SysProcIDMap{{ContainerID: gid, HostID: gid, Size: 1}}
		attributes.AmbientCaps = []uintptr{unix.CAP_SYS_ADMIN, unix.CAP_NET_ADMIN}
	}
	return attributes
}

type mountKind int

const (
	cover mountKind = iota
	expose
	exposeWritable
)

type mount struct {
	path   string
	kind   mountKind
	source int // a descriptor from before anything was covered
	isDir  bool
}

// Enter gives the calling thread a private view of the file system, and IPC
// objects of its own. user is who will run there.
func (s Sandbox) Enter(user int) error {
	if !s.Namespaces {
		return nil
	}
	if err := unix.Unshare(unix.CLONE_NEWNS | unix.CLONE_NEWIPC); err != nil {
		return fmt.Errorf("making namespaces: %w", err)
	}
	if err := unix.Mount("", "/", "", unix.MS_REC|unix.MS_PRIVATE, ""); err != nil {
		return fmt.Errorf("making mounts private: %w", err)
	}
	var mounts []mount
	for kind, paths := range [][]string{cover: append([]string{"/tmp", "/dev/shm"}, s.Hide...), expose: s.Expose, exposeWritable: s.Writable} {
		for _, path := range paths {
			source, err := unix.Open(path, unix.O_PATH|unix.O_CLOEXEC, 0)
			if err != nil {
				continue // nothing there to hide or to show
			}
			defer unix.Close(source)
			var info unix.Stat_t
			unix.Fstat(source, &info)
			mounts = append(mounts, mount{path, mountKind(kind), source, info.Mode&unix.S_IFMT == unix.S_IFDIR})
		}
	}
	if err := unix.MountSetattr(unix.AT_FDCWD, "/", unix.AT_RECURSIVE, &unix.MountAttr{Attr_set: unix.MOUNT_ATTR_RDONLY}); err != nil {
		return fmt.Errorf("making the file system read-only (needs Linux 5.12): %w", err)
	}
	// Outer paths first, so that the more exact rule wins.
	slices.SortStableFunc(mounts, func(a, b mount) int { return cmp.Compare(len(a.path), len(b.path)) })
	for _, m := range mounts {
		if err := m.apply(s.Limits); err != nil {
			return fmt.Errorf("mounting %s: %w", m.path, err)
		}
	}
	if err := unix.Mount("proc", "/proc", "proc", unix.MS_NOSUID|unix.MS_NODEV|unix.MS_NOEXEC, ""); err != nil {
		return fmt.Errorf("mounting /proc: %w", err)
	}
	// Without this pids would start at 2, and a job's id could pass for its pid.
	os.WriteFile("/proc/sys/kernel/ns_last_pid", []byte("20000"), 0)
	if user != os.Geteuid() {
		nameUser(user)
	}
	return nil
}

func (m mount) apply(limits Limits) error {
	if m.kind == cover {
		if _, err := os.Stat(m.path); err != nil {
			return nil // under another cover
		}
		if !m.isDir {
			err := unix.Mount("/dev/null", m.path, "", unix.MS_BIND, "")
			if err == unix.ENOENT { // it has just been replaced, as --output is after each case
				return m.apply(limits)
			}
			return err
		}
		options := "mode=755,size=64k"
		if m.path == "/tmp" || m.path == "/dev/shm" {
			options = fmt.Sprintf("mode=1777,nr_inodes=20000,size=%d", 2*limits.FileSize)
		}
		return unix.Mount("tmpfs", m.path, "tmpfs", unix.MS_NOSUID|unix.MS_NODEV, options)
	}
	if m.isDir {
		os.MkdirAll(m.path, 0o755)
	} else if _, err := os.Stat(m.path); err != nil {
		os.MkdirAll(filepath.Dir(m.path), 0o755)
		os.WriteFile(m.path, nil, 0o644)
	}
	if err := unix.Mount(fmt.Sprint("/proc/self/fd/", m.source), m.path, "", unix.MS_BIND|unix.MS_REC, ""); err != nil || m.kind == expose {
		return err
	}
	return unix.MountSetattr(unix.AT_FDCWD, m.path, 0, &unix.MountAttr{Attr_clr: unix.MOUNT_ATTR_RDONLY})
}

// nameUser gives a spare uid an account, for shells that put its name in the prompt.
func nameUser(user int) {
	for name, entries := range map[string]string{
		"passwd": fmt.Sprintf("root:x:0:0::/root:/bin/sh\nstudent:x:%d:%[1]d::/tmp:/bin/sh\n", user),
		"group":  fmt.Sprintf("root:x:0:\nstudents:x:%d:\n", user),
	} {
		if copy := "/tmp/." + name; os.WriteFile(copy, []byte(entries), 0o644) == nil {
			unix.Mount(copy, "/etc/"+name, "", unix.MS_BIND, "")
		}
	}
}

// Start starts the tested program within the limits. The calling goroutine must
// be locked to its thread, whose privileges it lowers.
func (s Sandbox) Start(user int, argv []string, attributes *syscall.ProcAttr) (int, error) {
	unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0)
	unix.Prctl(unix.PR_CAP_AMBIENT, unix.PR_CAP_AMBIENT_CLEAR_ALL, 0, 0, 0)
	if !s.Namespaces && user == os.Geteuid() || s.SharedUser {
		forbidKillAll()
	}
	lower(0, unix.RLIMIT_CORE, 0)
	lower(0, unix.RLIMIT_FSIZE, uint64(s.FileSize))
	// The cap is a little above the limit, so that passing it can be seen and named.
	processes := uint64(s.Processes + 8)
	if s.SharedUser {
		processes = s.sharedCap(processes)
	}
	if user != os.Geteuid() {
		attributes.Sys.Credential = &syscall.Credential{Uid: uint32(user), Gid: uint32(user)}
		lower(0, unix.RLIMIT_NPROC, processes) // root itself is exempt
	}
	pid, err := syscall.ForkExec(argv[0], argv, attributes)
	if user != os.Geteuid() {
		// From here on files are read with the program's own rights. That also opens
		// its /proc entries where root lacks CAP_SYS_PTRACE, as in a container.
		unix.Setfsgid(user)
		unix.Setfsuid(user)
	}
	if err == nil && user == os.Geteuid() {
		processes += 8
		if !s.Namespaces { // a namespace counts its own, our threads among them
			processes = s.sharedCap(processes)
		}
		lower(pid, unix.RLIMIT_NPROC, processes)
	}
	return pid, err
}

// sharedCap is a cap on all of the user's processes together. It leaves room for
// those that exist and for other cases, and stops short of gosh's own limit.
func (s Sandbox) sharedCap(processes uint64) uint64 {
	var host unix.Sysinfo_t
	var own unix.Rlimit
	unix.Sysinfo(&host)
	unix.Getrlimit(unix.RLIMIT_NPROC, &own)
	return min(uint64(host.Procs)+processes+2048, own.Cur-uint64(s.Reserve()))
}

// Reserve returns how many of the user's processes are kept from a tested program, for gosh's own threads.
func (s Sandbox) Reserve() int {
	var own unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_NPROC, &own); s.Users > 0 {
		return 0
	}
	return int(min(own.Cur/16, 64))
}

// FitHost lowers the limit on processes to what a spare user can be given.
func (s *Sandbox) FitHost() {
	var own unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_NPROC, &own) == nil && s.Users > 0 {
		s.Processes = int(min(uint64(s.Processes), own.Max))
	}
}

func lower(pid, resource int, value uint64) {
	var limit unix.Rlimit
	if unix.Prlimit(pid, resource, nil, &limit) == nil {
		value = min(value, limit.Max)
		unix.Prlimit(pid, resource, &unix.Rlimit{Cur: value, Max: value}, nil)
	}
}

// RelaxTimers lets the timers of processes that this goroutine starts be two
// milliseconds late, until restore. A new Go process, as each warden and helper
// is, otherwise wakes a thread every 20 µs, at a tenth of a case's cost.
func RelaxTimers() (restore func()) {
	runtime.LockOSThread()
	unix.Prctl(unix.PR_SET_TIMERSLACK, uintptr(2*time.Millisecond), 0, 0, 0)
	return func() {
		unix.Prctl(unix.PR_SET_TIMERSLACK, 0, 0, 0, 0)
		runtime.UnlockOSThread()
	}
}

// Guard makes this process adopt its orphaned descendants, and closes its
// memory and descriptors to programs that run as the same user.
func Guard(closeMemory bool) {
	unix.Prctl(unix.PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
	if closeMemory {
		unix.Prctl(unix.PR_SET_DUMPABLE, 0, 0, 0, 0)
	}
}
