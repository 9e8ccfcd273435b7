package cli

import (
	"encoding/hex"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"harqlab/internal/study/catalog"
	"harqlab/internal/study/param"
	"harqlab/internal/study/scenario"
	"harqlab/model/montecarlo"
)

func linkCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "link",
		Short: "Run a bit-level link by itself, without fading",
		Args:  cobra.NoArgs,
		RunE:  func(*cobra.Command, []string) error { return errors.New("link needs a command: bler or encode") },
	}
	cmd.AddCommand(blerCommand(), encodeCommand())
	cmd.Example = cmd.Commands()[0].Example + "\n" + cmd.Commands()[1].Example
	return cmd
}

// standardFlag is the value of --standard.
type standardFlag struct{ *catalog.Standard }

func addStandardFlag(cmd *cobra.Command) *standardFlag {
	f := &standardFlag{catalog.Standards[0]}
	cmd.Flags().Var(f, "standard", "the link to run: "+standardNames())
	return f
}

func standardNames() string {
	var names []string
	for _, s := range catalog.Standards {
		names = append(names, s.Model())
	}
	return strings.Join(names, " or ")
}

func (f *standardFlag) String() string { return f.Model() }

func (f *standardFlag) Type() string { return "name" }

func (f *standardFlag) Set(text string) error {
	for _, s := range catalog.Standards {
		if strings.EqualFold(text, s.Name) {
			f.Standard = s
			return nil
		}
	}
	return errors.New("the standard must be " + standardNames())
}

func blerCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "bler",
		Short:   "Count the transport blocks that fail after rounds at a fixed Es/N0 each",
		Example: "  harqlab link bler --scheme ir --snr-db 3,1 --blocks 400 --json",
		Args:    cobra.NoArgs,
	}
	ids := []param.ID{
		param.Scheme, param.SNR, param.Powers, param.Rounds,
		param.MCS, param.MCSTable, param.PRBs, param.TBS, param.Modulation, param.CodedBits, param.RV, param.Iterations, param.Seed,
	}
	settings := addParameterFlags(cmd, ids...)
	standard := addStandardFlag(cmd)
	blocks := cmd.Flags().Int("blocks", 1000, "transport blocks to send")
	asJSON := addJSONFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		const maxBlocks = 1_000_000_000
		if *blocks < 1 || *blocks > maxBlocks {
			return fmt.Errorf("--blocks must be from 1 to %d", maxBlocks)
		}
		if err := needPowers(settings); err != nil {
			return err
		}
		settings[param.Model] = param.Value{Word: standard.Model()}
		s, err := resolve(cmd, settings)
		if err != nil {
			return err
		}
		seed := uint64(s.Settings[param.Seed].Float())
		_, link := s.Link()
		warnings, err := standard.Warnings(cmd.Context(), link, s.Problem().Scheme, s.Powers())
		if err != nil {
			return asFailure(err)
		}
		warn(cmd, warnings...)
		lost, err := standard.BlockErrors(cmd.Context(), link, s.Problem().Scheme, s.Powers(), *blocks, seed)
		if err != nil {
			return asFailure(err)
		}
		rate := float64(lost) / float64(*blocks)
		low, high := montecarlo.ClopperPearson(lost, *blocks)
		if !*asJSON {
			return emit(cmd, fmt.Sprintf("blocks  %d\nerrors  %d\nbler    %.4g (95%% interval %.4g to %.4g)\n", *blocks, lost, rate, low, high))
		}
		var o object
		for _, id := range ids {
			if !id.Def().Optional || s.Settings[id].Given() {
				o.parameter(id, s.Settings[id])
			}
		}
		o.text("standard", standard.Model())
		o.number("blocks", float64(*blocks))
		o.number("errors", float64(lost))
		o.number("bler", rate)
		o.number("bler_low", low)
		o.number("bler_high", high)
		o.text("status", string(scenario.OK))
		o.texts("warnings", warnings)
		return emit(cmd, o.String())
	}
	return cmd
}

func encodeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "encode",
		Short:   "Print the coded bits of one transmission in hexadecimal, before scrambling",
		Example: "  harqlab link encode --tbs 16 --modulation qpsk --coded-bits 120 --rv 0 --payload 5fe6",
		Args:    cobra.NoArgs,
	}
	settings := addParameterFlags(cmd, param.MCS, param.MCSTable, param.PRBs, param.TBS, param.Modulation, param.CodedBits)
	standard := addStandardFlag(cmd)
	rv := cmd.Flags().Int("rv", 0, "redundancy version, 0 to 3")
	text := cmd.Flags().String("payload", "", "the transport block in `hex`, first bit highest, padded with zeros to whole bytes (required)")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if err := param.RV.Def().Check(float64(*rv)); err != nil {
			return fmt.Errorf("--rv: %w", err)
		}
		payload, err := hex.DecodeString(strings.TrimPrefix(strings.Join(strings.Fields(*text), ""), "0x"))
		if err != nil || len(payload) == 0 {
			return errors.New("--payload needs an even number of hexadecimal digits")
		}
		link, conflict := scenario.LinkFormat(standard.Standard, settings)
		if conflict != nil {
			return errors.New(inFlagWords(conflict.Cause))
		}
		if settings[param.MCSTable].Given() && !settings[param.MCS].Given() {
			warn(cmd, "--mcs-table has no effect here")
		}
		bits, err := standard.Encode(link, *rv, payload)
		if err != nil {
			return errors.New(inFlagWords(err.Error()))
		}
		return emit(cmd, hex.EncodeToString(bits)+"\n")
	}
	return cmd
}
