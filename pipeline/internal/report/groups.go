package report

import (
	"cmp"
	"slices"

	"harqlab/internal/study/plan"
	"harqlab/pipeline/internal/claims"
)

// topic is a group of figures in the gallery.
type topic struct {
	// Heading is empty if the gallery has no other group.
	Heading  string
	Sections []*Section
}

// topics groups each spec's sections by topic, in the order of first mention.
func (r Report) topics() []topic {
	var all []topic
	for _, spec := range r {
		var own []topic
		for _, s := range spec.Sections {
			i := slices.IndexFunc(own, func(t topic) bool { return t.Heading == s.Topic })
			if i < 0 {
				i, own = len(own), append(own, topic{Heading: s.Topic})
			}
			own[i].Sections = append(own[i].Sections, s)
		}
		for i := range own {
			if len(own) > 1 {
				own[i].Heading = cmp.Or(own[i].Heading, "Other figures")
			} else if len(r) > 1 {
				own[i].Heading = cmp.Or(own[i].Heading, spec.heading())
			}
		}
		all = append(all, own...)
	}
	return all
}

// origin is the claims of one party, each as the list of its verdicts.
type origin struct {
	Heading string
	Claims  [][]claims.Decision
}

var originHeadings = []struct {
	origin  plan.Origin
	heading string
}{
	{plan.Paper, "The paper's claims"},
	{plan.Stricter, "Stricter readings of the paper"},
	{plan.Ours, "Our own findings"},
	{"", "Other claims"},
}

// byOrigin parts the paper's claims from stricter readings and own findings.
func byOrigin(verdicts []claims.Decision) []origin {
	var groups []origin
	for _, h := range originHeadings {
		own := slices.DeleteFunc(slices.Clone(verdicts), func(v claims.Decision) bool { return v.Origin != h.origin })
		if h.origin == "" && groups == nil {
			h.heading = "All claims"
		}
		if len(own) > 0 {
			groups = append(groups, origin{h.heading, byClaim(own)})
		}
	}
	return groups
}

// byClaim groups the verdicts of each claim, which are neighbours.
func byClaim(verdicts []claims.Decision) [][]claims.Decision {
	var groups [][]claims.Decision
	for i, f := range verdicts {
		if i == 0 || f.ID != verdicts[i-1].ID || f.Experiment != verdicts[i-1].Experiment {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], f)
	}
	return groups
}
