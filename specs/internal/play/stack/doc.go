// Package stack tells where in a student's own code a stopped thread is, also when
// it is inside the C library. It unwinds by .eh_frame, which every program has,
// and takes files and lines from what -g adds.
package stack
