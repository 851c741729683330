// Package host finds out how much of what a case needs is really free, so that a
// shortage is never taken for a fault of the shell.
package host

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"syscall"
)

// A Lack is something that the host was short of, or "".
type Lack string

// These follow "short of".
const (
	Processes     Lack = "processes"
	Memory        Lack = "memory"
	Descriptors   Lack = "descriptors"
	Space         Lack = "terminals, namespaces or disk space"
	ProcessorTime Lack = "processor time"
	Tracing       Lack = "a ptrace that works"
)

// LackBehind returns the shortage that a system call's error stands for, if any.
func LackBehind(err error) Lack {
	errno, _ := errors.AsType[syscall.Errno](err)
	return map[syscall.Errno]Lack{
		syscall.EAGAIN: Processes, syscall.ENOMEM: Memory, syscall.EMFILE: Descriptors, syscall.ENFILE: Descriptors, syscall.ENOSPC: Space,
	}[errno]
}

// Plenty is more processes than gosh ever has a use for.
const Plenty = 2048

// FreeProcesses returns how many more processes or threads can be had now, up to most.
func FreeProcesses(most int) int {
	for _, folder := range limitedGroups() {
		limit, _ := numberIn(filepath.Join(folder, "pids.max"), "")
		used, _ := numberIn(filepath.Join(folder, "pids.current"), "")
		most = max(min(most, limit-used), 0)
	}
	return freeForUser(most)
}

// limitedGroups are the control groups, this process's and those above, that cap processes.
var limitedGroups = sync.OnceValue(func() (folders []string) {
	text, _ := os.ReadFile("/proc/self/cgroup")
	for line := range strings.Lines(string(text)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 || fields[1] != "" && fields[1] != "pids" {
			continue
		}
		top := filepath.Join("/sys/fs/cgroup", fields[1])
		for folder := filepath.Join(top, fields[2]); strings.HasPrefix(folder, top); folder = filepath.Dir(folder) {
			if _, limited := numberIn(filepath.Join(folder, "pids.max"), ""); limited {
				folders = append(folders, folder)
			}
		}
	}
	return folders
})

// numberIn returns the number that follows a label in a file.
func numberIn(path, label string) (int, bool) {
	text, _ := os.ReadFile(path)
	_, rest, _ := strings.Cut(string(text), label)
	digits, _, _ := strings.Cut(rest, "\n")
	n, err := strconv.Atoi(digits)
	return n, err == nil
}

// MemoryKills counts the processes that Linux has killed for want of memory.
func MemoryKills() int {
	n, _ := numberIn("/proc/vmstat", "\noom_kill ")
	return n
}

// DescriptorLimit returns how many this process may have open.
func DescriptorLimit() int {
	var limit syscall.Rlimit
	syscall.Getrlimit(syscall.RLIMIT_NOFILE, &limit)
	return int(min(limit.Cur, 1<<20))
}

// Fit readies Go's runtime for a host with few processes to spare, and returns the
// number of cores. Go would start a thread a core, and crash when one is refused.
var Fit = sync.OnceValue(func() (cores int) {
	cores = runtime.GOMAXPROCS(0)
	free := FreeProcesses(Plenty)
	if free == Plenty {
		return cores
	}
	runtime.GOMAXPROCS(1)
	spare := min(free/8, 4)
	var locked, released sync.WaitGroup
	locked.Add(spare)
	for range spare {
		released.Go(func() {
			runtime.LockOSThread() // so that the next one needs another thread
			defer runtime.UnlockOSThread()
			locked.Done()
			locked.Wait()
		})
	}
	released.Wait()
	return cores
})
