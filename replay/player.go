// Package replay records a run in one file, runs it again, and finds where two runs differ.
// docs/replays.md has the format.
package replay

import (
	"context"
	"fmt"
	"slices"

	"manetsim/entities"
	"manetsim/levels"
	"manetsim/levels/document"
	"manetsim/world"
)

// Script is all that decides a run: a level, and what a user did to it.
type Script struct {
	Level    *levels.Level
	Commands []entities.Command // in order of time, each on a tick
}

// Player is a run that follows a Script.
type Player struct {
	*levels.Run
	commands []entities.Command
	applied  int
	err      error
}

// NewPlayer builds the script's world. Subscribe any observers before the first Start or Step.
func NewPlayer(s Script) *Player {
	return &Player{Run: levels.NewRun(s.Level), commands: slices.Clip(s.Commands)}
}

// Start switches the nodes on and gives the commands of time 0. Step calls it if you have not.
func (p *Player) Start() {
	p.Run.Start()
	for ; p.err == nil && p.applied < len(p.commands) && p.commands[p.applied].At <= p.Now(); p.applied++ {
		if err := p.Run.Apply(new(p.commands[p.applied])); err != nil {
			p.err = fmt.Errorf("the command at %v cannot be carried out: %w", p.Now(), err)
			p.Network().World().Halt()
		}
	}
}

// Step advances one tick and gives the commands that fall on its end.
func (p *Player) Step() {
	p.Start()
	p.Run.Step()
	p.Start()
}

// Finish is PlayTo for the end of the level.
func (p *Player) Finish(ctx context.Context) error { return p.PlayTo(ctx, world.Never) }

// PlayTo steps until the first tick at or after a time. It stops sooner, between two ticks, if ctx
// is cancelled or a command of the script cannot be carried out, and returns that error.
func (p *Player) PlayTo(ctx context.Context, t world.Time) error {
	p.Start()
	for ; p.Now() < t && !p.Done(); p.Step() {
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return p.err
}

// Apply gives a new command now. The run branches here: the script's later commands are forgotten.
func (p *Player) Apply(c entities.Command) error {
	p.Start()
	// The command is encoded and decoded first, so that it is exactly what a replay would read back.
	var stored entities.Command
	if err := document.Decode(document.ParseValue(document.Encode(c).String(), document.Origin{Source: "command"}), "", &stored); err != nil {
		return err
	}
	if err := p.Run.Apply(&stored); err != nil {
		return err
	}
	p.commands = append(slices.Clip(p.commands[:p.applied]), stored)
	p.applied++
	return nil
}

// Script returns the level with the commands given so far and those still to come.
func (p *Player) Script() Script { return Script{p.Level, slices.Clip(p.commands)} }
