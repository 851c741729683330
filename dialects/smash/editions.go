package smash

import "gosh/dialects/internal/shell"

// An edition is one term's assignment.
type edition struct {
	term string
	rules
	builtins []string // beside those that every edition has; see everyBuiltin
	wording  string   // a file of messages/ for what this term words differently
}

// rules are what an edition does, whatever its builtins.
type rules struct {
	bashRunsAll   bool // or else only a command with a wildcard
	stoppedJobs   bool // Ctrl-Z stops a job, and fg leaves it in the list
	negativeIDs   bool // -1 is a job that does not exist, and no invalid argument
	cdNeedsFolder bool
	catalogs      []string // files of messages/
}

// The sets of rules. docs/smash.md has their history.
var (
	rulesA = rules{bashRunsAll: true, stoppedJobs: true, negativeIDs: true, cdNeedsFolder: true, catalogs: []string{"rules-a"}}
	rulesC = rules{catalogs: []string{"rules-c"}}
	rulesD = rules{catalogs: []string{"rules-c", "rules-d"}}
)

// Dialect is the edition of winter 2021-22.
func Dialect() *shell.Dialect {
	return edition{term: "Winter 2021-22", rules: rulesA, builtins: []string{"bg", "head", "timeout"}}.dialect()
}

// Spring2024 is that term's edition.
func Spring2024() *shell.Dialect {
	return edition{term: "Spring 2024", rules: rulesC, builtins: []string{"alias", "unalias", "listdir", "getuser", "watch"}}.dialect()
}

// Spring2025 is that term's edition.
func Spring2025() *shell.Dialect {
	return edition{
		term: "Spring 2025", rules: rulesD, wording: "spring-2025",
		builtins: []string{"alias", "unalias", "unsetenv", "watchproc", "du", "whoami", "netinfo"},
	}.dialect()
}

// Winter2025 is the edition of winter 2025-26.
func Winter2025() *shell.Dialect {
	return edition{
		term: "Winter 2025-26", rules: rulesD,
		builtins: []string{"alias", "unalias", "unsetenv", "sysinfo", "du", "whoami", "usbinfo"},
	}.dialect()
}

// Winter2026 is the edition of winter 2026-27.
func Winter2026() *shell.Dialect {
	return edition{
		term: "Winter 2026-27", rules: rulesD,
		builtins: []string{"alias", "unalias", "unsetenv", "getfiletype", "du", "whoami", "timeout"},
	}.dialect()
}
