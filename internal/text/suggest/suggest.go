// Package suggest words the error for a name that is not among the known ones.
//
// It corrects spelling and nothing else. A user who takes snr_db for ebn0_db,
// or max_power for min_power, gets a wrong number, which is worse than no hint.
package suggest

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Unknown says that name is no known thing of its kind, and offers the one that
// it misspells or else all of them.
func Unknown(kind, name string, known []string) string {
	if nearest := Nearest(name, known); nearest != "" {
		return fmt.Sprintf("unknown %s %.60q; did you mean %q?", kind, name, nearest)
	}
	return fmt.Sprintf("unknown %s %.60q; use one of %s", kind, name, strings.Join(known, ", "))
}

// Nearest returns the known name that the given one misspells, or "" if there
// is none, or if two are equally likely.
func Nearest(name string, known []string) string {
	const longestName = 100
	typed := words(name)
	if len(name) > longestName || typed == nil {
		return ""
	}
	best, least := "", unrelated
	for _, k := range known {
		switch d := distance(typed, words(k)); {
		case d < least:
			best, least = k, d
		case d == least && k != best:
			best = ""
		}
	}
	return best
}

var wordOrNumber = regexp.MustCompile(`[\pL\pM]+|\d+(\.\d+)?`)

// words splits a name into words in lower case, and numbers without leading zeros.
func words(name string) []string {
	all := wordOrNumber.FindAllString(strings.ToLower(name), -1)
	for i, word := range all {
		all[i] = strings.TrimLeft(word[:len(word)-1], "0") + word[len(word)-1:]
	}
	return all
}

// unrelated is the distance between names that mean different things.
const unrelated = 1000

// qualifiers are the words that a user may leave out and still mean the same
// quantity, as in outage for max_outage. Adding one makes it another.
var qualifiers = []string{"max", "min", "db"}

// distance counts the slips between two names. Spacing, the order of the words
// and one missing qualifier are slips; so are the misspellings of each word.
func distance(typed, known []string) int {
	switch {
	case strings.Join(typed, "") == strings.Join(known, ""):
		return 0
	case slices.Equal(slices.Sorted(slices.Values(typed)), slices.Sorted(slices.Values(known))):
		return 1
	case len(typed) != len(known):
		if slices.Equal(typed, slices.DeleteFunc(known, func(w string) bool { return slices.Contains(qualifiers, w) })) {
			return 2
		}
		return unrelated
	}
	sum := 0
	for i := range typed {
		sum += slips(typed[i], known[i])
	}
	return min(sum, unrelated)
}

// terms are words of the field that lie one letter from a word of another
// meaning, such as speed from seed. Whoever types one means it.
var terms = strings.Fields("ber bler sinr speed decay mode")

// slips counts the misspellings in a word. Two swapped letters are one. Numbers
// and abbreviations of up to three letters have no others, since each letter
// carries meaning there; longer words keep their first letter.
func slips(typed, known string) int {
	const abbreviation, longWord = 3, 7 // in letters; a long word may have two slips
	switch {
	case typed == known:
		return 0
	case strings.ContainsAny(typed+known, "0123456789") || slices.Contains(terms, typed):
		return unrelated
	case swapped(typed, known):
		return 1
	case len(known) <= abbreviation || typed[0] != known[0]:
		return unrelated
	}
	if d := levenshtein.ComputeDistance(typed, known); d == 1 || (d == 2 && len(known) >= longWord) {
		return d
	}
	return unrelated
}

// swapped reports whether two words differ in the order of two neighbouring letters alone.
func swapped(a, b string) bool {
	for i := 0; i+1 < len(a) && len(a) == len(b); i++ {
		if a[i] != b[i] {
			return a[i] == b[i+1] && a[i+1] == b[i] && a[i+2:] == b[i+2:]
		}
	}
	return false
}
