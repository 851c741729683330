package pattern

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the candidate most like a misspelt name. There must be one.
// Package messages has its twin, which the judge may not import.
func Nearest(name string, candidates []string) string {
	name = strings.ToLower(name[:min(len(name), 100)])
	return slices.MinFunc(candidates, func(a, b string) int {
		return levenshtein.ComputeDistance(name, strings.ToLower(a)) - levenshtein.ComputeDistance(name, strings.ToLower(b))
	})
}
