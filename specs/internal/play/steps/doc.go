// Package steps plays the steps of a case. Each acts on the running case, or
// waits until the judge accepts what it shows.
//
// A new kind of step is a field of spec.Step, a line in take, and a function here;
// what it must see goes in package judge.
package steps
