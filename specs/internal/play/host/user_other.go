//go:build !linux

package host

func freeForUser(most int) int { return most }
