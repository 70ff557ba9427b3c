// Package starter holds what "manetsim new" writes: a level, a study, and two Go modules with a protocol.
//
// The folders variant and scratch are ordinary packages, so the project's own tests and linter check
// them. A new module is a copy of one, with the user's name in place of "myprotocol".
package starter

import _ "embed" // for the texts below

// Level is a level file with comments.
//
//go:embed level.toml
var Level []byte

// Study is a study file with comments.
//
//go:embed study.toml
var Study []byte
