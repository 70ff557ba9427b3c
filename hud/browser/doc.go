// Package browser replaces package cli when hud/web builds a program into a web site. It leaves out
// the commands, which would double the size of the download.
//
// It is not for new code: call cli.Main, and hud/web puts this package in its place. It cannot be
// internal, because hud/web makes a user's own module import it.
package browser
