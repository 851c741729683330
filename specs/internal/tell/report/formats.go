package report

import (
	"encoding/json"
	"io"
	"os"
	"time"

	"gosh/specs/internal/tell/result"
)

// Formats lists what Write accepts.
func Formats() []string {
	return []string{"text", "json", "tap", "junit", "gradescope", "autolab", "prairielearn", "html", "classroom50"}
}

// Options are what some formats are told.
type Options struct {
	Problem string // the name of Autolab's score
	All     bool   // text has every failure
}

// Write writes a run in one of Formats.
func Write(w io.Writer, format string, run *result.Run, o Options) error {
	switch format {
	case "html":
		return writeHTML(w, run)
	case "json":
		return WriteJSON(w, run)
	case "tap":
		return writeTAP(w, run)
	case "junit":
		return writeJUnit(w, run)
	case "gradescope":
		return WriteJSON(w, gradescope(run))
	case "classroom50":
		return WriteJSON(w, classroom(run, os.Getenv, time.Now()))
	case "autolab":
		return writeAutolab(w, run, o.Problem)
	case "prairielearn":
		return WriteJSON(w, prairieLearn(run))
	}
	return Plain.Text(w, run, o.All)
}

// WriteJSON writes a value for people to read too.
func WriteJSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}
