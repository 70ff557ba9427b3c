package cli

import (
	"github.com/spf13/cobra"

	"manetsim/netstack/routing/prediction"
	"manetsim/predictors"
	"manetsim/predictors/native"
)

// addPredictorLibraryFlag gives every command --predictor-lib, which is the only way to load code.
// A run gets the library from its protocol, and predict gets it from the context.
func (p *program) addPredictorLibraryFlag(root *cobra.Command) {
	const flag = "predictor-lib"
	path := root.PersistentFlags().String(flag, "", "load a predictor from the shared library `FILE`, and run its code")
	var library *predictors.Library
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) (err error) {
		if !cmd.Flags().Changed(flag) {
			return nil
		}
		if library, err = native.Open(*path); err != nil {
			return err
		}
		p.protocols = prediction.WithLibrary(p.protocols, library)
		cmd.SetContext(predictors.WithLibrary(cmd.Context(), library))
		return nil
	}
	root.PersistentPostRunE = func(*cobra.Command, []string) error {
		if library != nil && !library.Used() {
			p.warn("nothing here used %s; only the protocol aodv-pu and the command predict can use it, as the predictor %q", printable(*path), library.Predictor())
		}
		return library.Err()
	}
}
