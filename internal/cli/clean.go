package cli

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"harqlab/internal/text/plain"
	"harqlab/pipeline"
)

func cleanCommand() *cobra.Command {
	var out string
	var keep []string
	cmd := &cobra.Command{
		Use:   "clean",
		Short: "Remove the outputs from a folder, and nothing of your own",
		Long: "Remove the outputs of every spec from a folder. A file stays if you edited it,\n" +
			"if harqlab did not write it, or if a spec reads it. The cache stays too.",
		Example: "  harqlab clean\n  harqlab clean --out mine --keep svg,csv,md",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if out == "" {
				return errors.New("--out needs a folder")
			}
			for i, extension := range keep {
				keep[i] = strings.ToLower(strings.TrimLeft(strings.TrimSpace(extension), "*."))
			}
			removed, err := pipeline.Clean(cmd.Context(), out, keep, cmd.ErrOrStderr())
			if err != nil {
				return asFailure(err)
			}
			return emit(cmd, fmt.Sprintf("removed %s from %s\n", plain.Count(len(removed), "file"), out))
		},
	}
	cmd.Flags().StringVar(&out, "out", defaultOut, "remove the outputs in `DIR`")
	cmd.Flags().StringSliceVar(&keep, "keep", nil, "leave the files with the extensions `EXT,EXT`")
	return cmd
}
