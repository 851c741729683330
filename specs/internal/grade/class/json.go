package class

import (
	"encoding/json"
	"fmt"
	"io"
	"os"

	"gosh/specs/internal/tell/result"
)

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
