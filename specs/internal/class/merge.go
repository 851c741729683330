package class

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"

	"gosh/specs/internal/report"
	"gosh/specs/internal/result"
)

// A row is a student's result without its cases, which stay on disk so that
// memory does not grow with the class.
type row struct {
	Student
	result.Summary
	Index   int
	Pending bool
	Status  string
	Note    string
}

func (r row) Percent() string { return strconv.FormatFloat(100*r.Fraction(), 'f', 1, 64) }

// A tally is how the class did on one case.
type tally struct {
	Name          string
	Passed, Tried int
}

type overview struct {
	rows        []row
	tallies     []tally
	unprotected []string
}

// Merge writes grades.csv, grades.json and report.html from the saved results,
// and returns how many students have none yet.
func (c *Class) Merge() (pending int, err error) {
	// Shards may end together. The last to hold the lock has seen every result.
	lock, err := os.OpenFile(filepath.Join(c.Out, "results", ".lock"), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return 0, err
	}
	defer lock.Close()
	for unix.Flock(int(lock.Fd()), unix.LOCK_EX) == unix.EINTR {
	}
	o, err := c.survey()
	if err != nil {
		return 0, err
	}
	for _, r := range o.rows {
		if r.Pending {
			pending++
		}
	}
	return pending, cmp.Or(
		report.Replace(filepath.Join(c.Out, "grades.csv"), func(w io.Writer) error { return writeCSV(w, o.rows) }),
		report.Replace(filepath.Join(c.Out, "grades.json"), func(w io.Writer) error { return c.writeJSON(w, o.rows) }),
		report.Replace(filepath.Join(c.Out, "report.html"), func(w io.Writer) error { return c.writeHTML(w, o) }))
}

func (c *Class) survey() (o overview, err error) {
	for _, each := range c.Cases {
		o.tallies = append(o.tallies, tally{Name: result.OneLine(each.Name)})
	}
	for i, s := range c.Students {
		g, err := c.load(s)
		if err != nil {
			return o, err
		}
		if g == nil || g.Fingerprint != c.fingerprint(s) || len(g.Cases) != len(c.Cases) {
			o.rows = append(o.rows, row{Student: s, Index: i, Pending: true, Status: "not graded yet"})
			continue
		}
		r := row{Student: s, Index: i, Summary: g.Summary, Status: "graded"}
		if len(g.Unprotected) > 0 {
			o.unprotected = g.Unprotected
		}
		if g.Problem != nil {
			r.Status, r.Note = g.Problem.Kind, firstError(g.Problem)
		}
		for i, each := range g.Cases {
			if g.Problem == nil && each.Verdict != result.Skipped {
				o.tallies[i].Tried++
			}
			if each.Verdict == result.Passed {
				o.tallies[i].Passed++
			}
		}
		o.rows = append(o.rows, r)
	}
	return o, nil
}

// firstError picks the line of a compiler's output that says the most.
func firstError(p *result.Problem) string {
	for _, mark := range []string{"error:", "undefined reference", "rror", "***", ""} {
		for line := range strings.Lines(p.Output) {
			if strings.Contains(line, mark) && strings.TrimSpace(line) != "" {
				return p.Message + ": " + result.Clip(strings.TrimSpace(line), 300)
			}
		}
	}
	return p.Message
}

func writeCSV(w io.Writer, rows []row) error {
	// Without this mark Excel reads UTF-8 as a legacy code page.
	if _, err := io.WriteString(w, "\xef\xbb\xbf"); err != nil {
		return err
	}
	records := [][]string{{"student", "submission", "status", "score", "max_score", "percent", "passed", "failed", "skipped", "note"}}
	for _, r := range rows {
		numbers := make([]string, 6)
		if !r.Pending {
			numbers = []string{report.Points(r.Score), report.Points(r.MaxScore), r.Percent(), strconv.Itoa(r.Passed), strconv.Itoa(r.Failed), strconv.Itoa(r.Skipped)}
		}
		record := append([]string{asText(r.Name), asText(result.OneLine(filepath.Base(r.path))), r.Status}, numbers...)
		records = append(records, append(record, asText(r.Note)))
	}
	out := csv.NewWriter(w)
	out.UseCRLF = true
	return out.WriteAll(records)
}

// asText keeps a spreadsheet from taking a cell for a formula, also one that
// splits cells at semicolons or tabs.
func asText(cell string) string {
	var out strings.Builder
	atStart := true
	for _, r := range cell {
		if atStart && strings.ContainsRune("=+-@＝＋－＠", r) || out.Len() == 0 && r == '\t' {
			out.WriteByte('\'')
		}
		out.WriteRune(r)
		atStart = r == ';' || r == '\t' || atStart && (r == ' ' || r == '"')
	}
	return out.String()
}

func (c *Class) writeJSON(w io.Writer, rows []row) error {
	dialect, _ := json.Marshal(c.Dialect)
	fmt.Fprintf(w, "{\"version\": %d, \"dialect\": %s, \"submissions\": [\n", result.Version, dialect)
	pending, separator := []string{}, ""
	for _, r := range rows {
		if r.Pending {
			pending = append(pending, r.Name)
			continue
		}
		data, err := os.ReadFile(c.resultPath(r.Student))
		if err != nil {
			return err
		}
		fmt.Fprintf(w, "%s%s", separator, data)
		separator = ",\n"
	}
	names, _ := json.Marshal(pending)
	_, err := fmt.Fprintf(w, "], \"pending\": %s}\n", names)
	return err
}
