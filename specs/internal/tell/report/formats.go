package report

import (
	"encoding/json"
	"io"

	"gosh/specs/internal/tell/result"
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
