// Package ns2export holds the scripts that `manetsim export` writes beside a scenario.
// They run the scenario in ns-2 and measure its trace.
package ns2export

import "embed"

// Scripts has run.tcl and metrics.awk.
//
//go:embed run.tcl metrics.awk
var Scripts embed.FS
