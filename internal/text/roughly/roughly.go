// Package roughly words estimates without a precision that they lack.
package roughly

import "fmt"

const (
	minute = 60
	hour   = 60 * minute
	day    = 24 * hour
	year   = 365.25 * day
)

var units = []struct {
	seconds float64
	name    string
}{{year, "years"}, {year / 12, "months"}, {day, "days"}, {hour, "hours"}, {minute, "minutes"}}

// Time words a number of seconds in the largest unit of which it holds at least
// two, such as "about 3 months".
func Time(seconds float64) string {
	for _, unit := range units {
		if seconds >= 2*unit.seconds {
			return fmt.Sprintf("about %.0f %s", seconds/unit.seconds, unit.name)
		}
	}
	return fmt.Sprintf("about %.0f s", max(1, seconds))
}
