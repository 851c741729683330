package submission

import (
	"crypto/sha256"
	"fmt"
	"io"
)

// Digest changes when a submission's contents do, and not when it is moved.
func Digest(source Source) string {
	hash := sha256.New()
	files, room := 0, int64(maxBytes)
	err := source.walk(func(e entry) error {
		fmt.Fprintf(hash, "%q %q\n", e.name, e.target)
		files++
		if files > maxFiles || room <= 0 {
			return errTooLarge
		}
		if !e.mode.IsRegular() {
			return nil
		}
		content, err := e.open()
		if err != nil {
			return err
		}
		defer content.Close()
		n, err := io.Copy(hash, io.LimitReader(content, room))
		room -= n
		return err
	})
	return fmt.Sprintf("%x %t", hash.Sum(nil), err == nil)
}
