//go:build !linux

package sandbox

import "syscall"

// WardenAttributes has no namespaces to offer outside Linux.
func (s Sandbox) WardenAttributes() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setsid: true} }

// RelaxTimers can do nothing outside Linux.
func RelaxTimers() (restore func()) { return func() {} }

// Guard can do nothing outside Linux.
func Guard(bool) {}

// Reserve has nothing to keep outside Linux.
func (s Sandbox) Reserve() int { return 0 }

// FitHost can do nothing outside Linux.
func (s *Sandbox) FitHost() {}
