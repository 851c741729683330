//go:build !linux

package kernel

// hasRoom is true where threads do not count as processes.
func hasRoom(int) bool { return true }
