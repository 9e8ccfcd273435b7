// Package placeholder reads the places in a spec's findings that take a number
// from the run, such as {gain.max | exact | percent}.
package placeholder

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"harqlab/internal/study/param"
	"harqlab/internal/text/suggest"
)

// Number names one of the numbers that the check of a claim measures.
type Number string

// The numbers. Min and Max range over all that the check looked at.
const (
	Measured Number = "measured"
	Min      Number = "min"
	Max      Number = "max"
)

// Placeholder says which number to write, and how.
type Placeholder struct {
	Claim  string
	Number Number
	// Case is a key of the claim's expect, or "" if the claim has one case only.
	Case string
	// Scheme narrows Min and Max to one scheme's points, unless it is "".
	Scheme       string
	Percent, Abs bool
	Digits       int
}

const defaultDigits = 3

// pattern matches {claim.number | option | ...}. It also matches the sign in
// front that would make the braces label markup or TeX, so as to pass over those.
var (
	pattern      = regexp.MustCompile(`([\^_@]|\\[A-Za-z]+)?\{\s*([A-Za-z0-9][\w.-]*)\.([A-Za-z]+)\s*((?:\|[^{}|]*)*)\}`)
	digitsOption = regexp.MustCompile(`^([1-9]|1[0-5]) digits?$`)
)

// Fill replaces each placeholder of a text by what fill returns for it, and by
// "?" if it is wrong or fill fails. The error then names each such placeholder.
func Fill(text string, fill func(Placeholder) (string, error)) (string, error) {
	var errs []error
	filled := pattern.ReplaceAllStringFunc(text, func(whole string) string {
		m := pattern.FindStringSubmatch(whole)
		if m[1] != "" {
			return whole
		}
		var number string
		p, err := parse(m[2], m[3], strings.Split(m[4], "|")[1:])
		if err == nil {
			number, err = fill(p)
		}
		if err != nil {
			errs = append(errs, fmt.Errorf("%s: %w", whole, err))
			return "?"
		}
		return number
	})
	return filled, errors.Join(errs...)
}

func parse(claim, number string, options []string) (Placeholder, error) {
	p := Placeholder{Claim: claim, Number: Number(number), Digits: defaultDigits}
	if numbers := []string{string(Measured), string(Min), string(Max)}; !slices.Contains(numbers, number) {
		return p, errors.New(suggest.Unknown("number", number, numbers))
	}
	schemes := param.ChoiceNames(param.Scheme.Def().Choices)
	for _, option := range options {
		option = strings.TrimSpace(option)
		switch digits := digitsOption.FindStringSubmatch(option); {
		case option == "percent":
			p.Percent = true
		case option == "abs":
			p.Abs = true
		case digits != nil:
			p.Digits, _ = strconv.Atoi(digits[1])
		case slices.Contains(schemes, option) && p.Scheme == "":
			p.Scheme = option
		case isCase(option) && p.Case == "":
			p.Case = option
		default:
			return p, fmt.Errorf("cannot use the option %q; there are percent, abs, N digits, one scheme (%s) and one model or model/score",
				option, strings.Join(schemes, ", "))
		}
	}
	if p.Number == Measured && p.Scheme != "" {
		return p, errors.New("a scheme goes with min or max, since measured is one number for all schemes")
	}
	return p, nil
}

func isCase(option string) bool {
	model, _, _ := strings.Cut(option, "/")
	return slices.Contains(param.ChoiceNames(param.Model.Def().Choices), model)
}

// Format writes a number in label markup, as the placeholder asks.
func (p Placeholder) Format(x float64) string {
	if p.Abs {
		x = math.Abs(x)
	}
	if p.Percent {
		return param.Typeset(100*x, p.Digits) + "%"
	}
	return param.Typeset(x, p.Digits)
}
