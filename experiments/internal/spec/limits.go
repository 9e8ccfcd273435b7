package spec

// Limits on a spec. Each is far above real use, and is checked before the work
// or memory that it guards is spent.
const (
	maxFileBytes   = 2 << 20
	maxFiles       = 1000
	maxDepth       = 32
	maxNodes       = 500_000 // in one file, with every alias expanded
	maxExperiments = 1000
	maxPoints      = 5_000_000 // in all experiments together
	maxSeries      = 200       // in one experiment
	maxPanels      = 12        // in one figure
	maxEntries     = 200       // claims, overlays, references or notes in one list
	maxLabelLength = 300       // characters of a title or label
	maxTextLength  = 5000      // characters of a caption, note or statement
	maxErrors      = 100       // reported at once
)
