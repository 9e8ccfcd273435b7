package placeholder

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"harqlab/internal/study/param"
	"harqlab/internal/study/plan"
	"harqlab/internal/text/suggest"
)

// Check returns an error for each placeholder of a text that no run of the plan
// could fill.
func Check(text string, p *plan.Plan) error {
	_, err := Fill(text, func(place Placeholder) (string, error) {
		var ids []string
		for _, e := range p.Experiments {
			for i := range e.Claims {
				if c := &e.Claims[i]; c.ID == place.Claim {
					return "", place.check(e, c)
				}
				ids = append(ids, e.Claims[i].ID)
			}
		}
		return "", errors.New(suggest.Unknown("claim", place.Claim, ids))
	})
	return err
}

func (p Placeholder) check(e *plan.Experiment, c *plan.Claim) error {
	if e.Overrides != nil { // --set may change the cases, and must not make a sound spec unusable
		return nil
	}
	cases := e.Cases(c)
	var keys []string
	for _, k := range cases {
		keys = append(keys, k.Key())
	}
	i := slices.IndexFunc(keys, func(key string) bool { return key == p.Case || (p.Case == "" && len(keys) == 1) })
	if i < 0 {
		return fmt.Errorf("name one of the claim's cases after a '|': %s", strings.Join(keys, ", "))
	}
	for _, set := range cases[i].Sets {
		if c.Compare != nil { // a lead counts for the point that leads
			set = set[:len(set)-1]
		}
		if slices.ContainsFunc(set, func(i int) bool { return p.Scheme == "" || e.Scenario(i).Settings[param.Scheme].Word == p.Scheme }) {
			return nil
		}
	}
	return fmt.Errorf("the claim measures nothing for the scheme %s", p.Scheme)
}
