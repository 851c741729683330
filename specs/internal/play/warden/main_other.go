//go:build !linux

package warden

// Main fails: a warden needs /proc and a subreaper.
func Main() int { return 2 }
