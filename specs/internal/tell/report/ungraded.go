package report

import (
	"fmt"
	"io"

	"gosh/specs/internal/tell/result"
)

// IsPlatforms reports whether a format is one that a platform turns into a grade.
func IsPlatforms(format string) bool {
	return format == "gradescope" || format == "autolab" || format == "prairielearn" || format == "classroom50"
}

// TooLittleRan returns why a run is no ground for a grade, or "".
func TooLittleRan(run *result.Run) string {
	for _, c := range run.Cases {
		if c.Verdict == result.Skipped && run.MaxScore < run.FullScore/2 {
			return fmt.Sprintf("%d of %d cases could not run: %s", run.Skipped, len(run.Cases), c.Failure.Message)
		}
	}
	return ""
}

// WriteUngraded writes, in place of a result, that there is none and why. It has no score.
func WriteUngraded(w io.Writer, format, dialect, cause string) error {
	// The bundles' scripts look for these first words.
	text := "gosh could not grade this submission: " + result.Printable(cause)
	run := &result.Run{Version: result.Version, Dialect: dialect, Problem: &result.Problem{Kind: result.NotGraded, Message: result.Printable(cause)}, Cases: []result.Case{}}
	switch format {
	case "json", "html":
		return Write(w, format, run, Options{})
	case "junit":
		run.Cases = []result.Case{{ID: "gosh", Name: "The suite runs"}}
		return writeJUnit(w, run)
	case "tap":
		text = tapVersion + "Bail out! " + result.OneLine(text)
	case "gradescope": // it takes a result with no score for an autograder's error
		return WriteJSON(w, map[string]string{"output": text, "output_format": "text"})
	case "prairielearn":
		return WriteJSON(w, struct {
			Gradable     bool     `json:"gradable"`
			FormatErrors []string `json:"format_errors"`
		}{false, []string{text}})
	case "autolab": // a last line that is no JSON gives no score
		text = result.OneLine(text)
	}
	_, err := fmt.Fprintln(w, text)
	return err
}
