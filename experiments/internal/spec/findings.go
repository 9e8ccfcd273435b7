package spec

import (
	"strings"

	"harqlab/internal/study/placeholder"
)

// checkFindings refuses each placeholder that no run could fill. It needs the
// whole plan, since a finding may draw on a claim of any file.
func (l *loader) checkFindings() {
	for _, f := range l.plan.Findings {
		if err := placeholder.Check(f.Text, l.plan); err != nil {
			for cause := range strings.SplitSeq(err.Error(), "\n") {
				l.add(position{f.File, f.Line, f.Column}, "findings: "+cause)
			}
		}
	}
}
