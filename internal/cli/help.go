package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"harqlab/internal/study/param"
)

// groupFlags makes a command's help list its parameters by topic, the simplest first.
func groupFlags(cmd *cobra.Command) {
	cmd.SetUsageFunc(func(cmd *cobra.Command) error {
		const width, other = 120, "Output"
		groups := map[param.Topic]*pflag.FlagSet{}
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			topic := param.Topic(other)
			switch value := f.Value.(type) {
			case parameterFlag:
				topic = value.key.Def().Topic
			case *standardFlag:
				topic = param.Links
			}
			if groups[topic] == nil {
				groups[topic] = &pflag.FlagSet{}
			}
			groups[topic].AddFlag(f)
		})
		var text strings.Builder
		text.WriteString("Usage:\n  " + cmd.UseLine() + "\n\nExamples:\n" + cmd.Example + "\n")
		for _, topic := range slices.Insert(param.Topics(), 1, other) {
			if flags := groups[topic]; flags != nil {
				text.WriteString("\n" + string(topic) + ":\n" + flags.FlagUsagesWrapped(width))
			}
		}
		cmd.Print(text.String())
		return nil
	})
}
