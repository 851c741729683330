package class

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"gosh/specs/internal/tell/report"
)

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
		record := append([]string{asText(r.Name), asText(r.handedIn()), r.Status}, numbers...)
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
