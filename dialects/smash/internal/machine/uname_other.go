//go:build !linux

package machine

import "syscall"

// Uname fails: sysinfo describes Linux.
func Uname() (Names, error) { return Names{}, syscall.ENOSYS }
