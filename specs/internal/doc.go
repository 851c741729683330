// Package internal is the tester's parts, in the order that a case travels:
//
//	read   a suite, in gosh's format or in a course's
//	play   a case against a shell, and gather what is seen
//	judge  what was seen; plain functions, which touch no process
//	tell   the result, to people and to programs
//	grade  a class: submissions, the gradebook, the platforms' bundles
package internal
