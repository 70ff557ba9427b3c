// Package ns2 is kept so that older programs still build. It is not for new code:
// `manetsim export` writes the same scripts.
package ns2

import "manetsim/internal/ns2export"

// Scripts has run.tcl and metrics.awk. It is not for new code.
var Scripts = ns2export.Scripts
