// Package suggest words the error for a name that is not among the known ones.
package suggest

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the known name that the given one most likely misspells,
// or "" if none is close.
func Nearest(name string, known []string) string {
	const longestName = 100
	if len(name) > longestName {
		return ""
	}
	name = strings.ToLower(name)
	best, least := "", len(name)/3+2
	for _, k := range known {
		d := levenshtein.ComputeDistance(name, strings.ToLower(k))
		if len(name) > 2 && strings.Contains(strings.ToLower(k), name) {
			d = min(d, 2)
		}
		if d < least && d < len(name) {
			best, least = k, d
		}
	}
	return best
}

// Unknown says that name is no known thing of its kind, and offers the nearest
// one or else all of them.
func Unknown(kind, name string, known []string) string {
	if nearest := Nearest(name, known); nearest != "" {
		return fmt.Sprintf("unknown %s %.60q; did you mean %q?", kind, name, nearest)
	}
	return fmt.Sprintf("unknown %s %.60q; use one of %s", kind, name, strings.Join(known, ", "))
}
