// Package ptrace is the requests that gosh makes of a traced thread, on each
// processor that it knows. All must come from the thread that seized it.
package ptrace
