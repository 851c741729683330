package class

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
)

func TestFind(t *testing.T) {
	for _, c := range []struct {
		files  []string
		canvas bool
		want   string
	}{
		{[]string{"ada.c", "ada.zip", "ben.tar.gz", ".hidden", "cy.c", "cy.c.zip"}, false, "[ada.c ada.zip ben cy cy.c.zip]"},
		{[]string{"hw_1_4711_ada.c", "hw_1_4712_ben.c"}, false, "[hw_1_4711_ada hw_1_4712_ben]"},
		{[]string{"ada_11_501_tsh-2.c", "ada_11_502_Makefile-2", "ben_LATE_12_503_lab-1.tar.gz", "cy.c"}, true, "[ada_11 +tsh.c +Makefile ben_12 +lab.tar.gz cy]"},
		{[]string{"ada_11_501_part-1.c", "ada_11_502_part-2.c"}, true, "[ada_11 +part.c +ada_11_502_part-2.c]"},
	} {
		folder := t.TempDir()
		for _, name := range c.files {
			os.WriteFile(filepath.Join(folder, name), nil, 0o644)
		}
		students, err := Find(folder, c.canvas)
		var got []string
		for _, s := range students {
			got = append(got, s.Name)
			for _, upload := range s.source.Uploads {
				got = append(got, "+"+upload.Name)
			}
		}
		if err != nil || fmt.Sprint(got) != c.want {
			t.Errorf("got %v, %v; want %s", got, err, c.want)
		}
	}
}
