//go:build !linux

package warden

// Main fails: a warden needs /proc and a subreaper.
func Main() int { return 2 }

// Debuggee fails likewise.
func Debuggee() int { return 2 }
