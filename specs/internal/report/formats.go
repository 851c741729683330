package report

import (
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"gosh/specs/internal/result"
)

// Formats lists what Write accepts.
func Formats() []string {
	return []string{"text", "json", "tap", "junit", "gradescope", "autolab", "prairielearn"}
}

// Write writes a run in one of Formats. problem is the name of Autolab's score.
func Write(w io.Writer, format string, run *result.Run, problem string) error {
	switch format {
	case "json":
		return WriteJSON(w, run)
	case "tap":
		return writeTAP(w, run)
	case "junit":
		return writeJUnit(w, run)
	case "gradescope":
		return WriteJSON(w, gradescope(run))
	case "autolab":
		return writeAutolab(w, run, problem)
	case "prairielearn":
		return WriteJSON(w, prairieLearn(run))
	}
	return Plain.Text(w, run)
}

// WriteJSON writes a value for people to read too.
func WriteJSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

func writeTAP(w io.Writer, run *result.Run) error {
	escape := strings.NewReplacer(`\`, `\\`, "#", `\#`).Replace
	var out strings.Builder
	// A JSON string is a YAML string.
	field := func(key, value string) {
		if quoted, _ := json.Marshal(value); value != "" {
			fmt.Fprintf(&out, "  %s: %s\n", key, quoted)
		}
	}
	fmt.Fprintf(&out, "TAP version 14\n1..%d\n", len(run.Cases))
	if run.Problem != nil {
		fmt.Fprintf(&out, "# %s\n", strings.ReplaceAll(problemText(run.Problem), "\n", "\n# "))
	}
	for i, c := range run.Cases {
		switch c.Verdict {
		case result.Passed:
			fmt.Fprintf(&out, "ok %d - %s\n", i+1, escape(c.Name))
		case result.Skipped:
			fmt.Fprintf(&out, "ok %d - %s # SKIP %s\n", i+1, escape(c.Name), escape(c.Failure.Message))
		default:
			fmt.Fprintf(&out, "not ok %d - %s\n  ---\n", i+1, escape(c.Name))
			field("message", c.Failure.Message)
			if d := c.Failure.Difference; d != nil {
				field("expected", d.Expected)
				field("received", d.Received)
			}
			field("hint", c.Hint)
			field("rerun", c.Rerun)
			field("dialogue", Plain.Details(result.Case{Dialogue: c.Dialogue}))
			out.WriteString("  ...\n")
		}
	}
	_, err := io.WriteString(w, out.String())
	return err
}

type junitCounts struct {
	Name     string  `xml:"name,attr"`
	Tests    int     `xml:"tests,attr"`
	Failures int     `xml:"failures,attr"`
	Errors   int     `xml:"errors,attr"`
	Skipped  int     `xml:"skipped,attr"`
	Time     float64 `xml:"time,attr"`
}

type junitNote struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

type junitCase struct {
	Name    string     `xml:"name,attr"`
	Class   string     `xml:"classname,attr"`
	Time    float64    `xml:"time,attr"`
	Failure *junitNote `xml:"failure"`
	Error   *junitNote `xml:"error"`
	Skipped *junitNote `xml:"skipped"`
}

func writeJUnit(w io.Writer, run *result.Run) error {
	var document struct {
		XMLName xml.Name `xml:"testsuites"`
		junitCounts
		Suite struct {
			junitCounts
			Cases []junitCase `xml:"testcase"`
		} `xml:"testsuite"`
	}
	counts := junitCounts{Name: run.Dialect, Tests: len(run.Cases), Skipped: run.Skipped, Time: run.Seconds}
	for _, c := range run.Cases {
		topic, _, _ := strings.Cut(c.ID, "/")
		entry := junitCase{Name: c.Name, Class: run.Dialect + "." + topic, Time: c.Seconds}
		switch {
		case run.Problem != nil:
			entry.Error = &junitNote{run.Problem.Message, result.Clip(run.Problem.Output, 2000)}
			counts.Errors++
		case c.Verdict == result.Failed:
			entry.Failure = &junitNote{c.Failure.Message, Plain.Details(c)}
			counts.Failures++
		case c.Verdict == result.Skipped:
			entry.Skipped = &junitNote{Message: c.Failure.Message}
		}
		document.Suite.Cases = append(document.Suite.Cases, entry)
	}
	document.junitCounts, document.Suite.junitCounts = counts, counts
	text, err := xml.MarshalIndent(document, "", "  ")
	if err == nil {
		_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, text)
	}
	return err
}
