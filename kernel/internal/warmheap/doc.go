// Package warmheap makes start-up quicker. The init functions of the libraries
// touch about a hundred fresh pages of the heap, at a page fault each; one call
// maps them all in a fifth of the time. Go initializes this package before those
// libraries as long as it imports nothing above syscall.
package warmheap
