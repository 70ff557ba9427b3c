//go:build !js && !headless

package cli

import (
	"context"
	"errors"
	"fmt"
	"image"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"manetsim/hud"
	"manetsim/levels"
	"manetsim/replay"
	"manetsim/world"
)

type playOptions struct {
	levelOptions
	compare, at, node, size, theme, screenshot string
	video, until                               string
	speed                                      float64
	paused, fieldOnly, air                     bool
	sizeGiven, atGiven, speedGiven             bool
	measure                                    time.Duration
}

func (p *program) playCommands() []*cobra.Command {
	var o playOptions
	cmd := &cobra.Command{
		Use:   "play [LEVEL|SCRIPT|REPLAY|LINK] [-- ARGUMENTS]",
		Short: "Watch a level, an ns-2 script or a replay in the app",
		Long: `Watch a level, an ns-2 script or a replay in the app. In the window, press ? to see the keys.

LEVEL is a file or the name of a built-in level. LINK is an address that you got from "Copy link"
in the browser version. The flags --screenshot and --video need no display.`,
		Example: `  manetsim play demo --protocol aodv --compare dsdv
  manetsim play mine.replay --at 30s --paused
  manetsim play lar-zone --screenshot zone.png --at 30s --select 0 --theme light
  manetsim play demo --video demo.gif --at 10s --until 20s`,
		Args: levelArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			given := cmd.Flags().Changed
			o.sizeGiven, o.atGiven, o.speedGiven = given("size"), given("at"), given("speed")
			return p.play(cmd.Context(), args, &o)
		},
	}
	o.register(cmd, p)
	flags := cmd.Flags()
	flags.StringVar(&o.compare, "compare", "", "show a second run, with the protocol `NAME`, beside the first")
	flags.StringVar(&o.at, "at", "0s", "begin at this simulated `TIME`")
	flags.StringVar(&o.node, "select", "", "select the `NODE` with this id or name")
	flags.StringVar(&o.size, "size", "1280x720", "set the window's size to `WIDTHxHEIGHT`; without this flag, a video is 960x540")
	flags.StringVar(&o.theme, "theme", "dark", "use the colour theme `NAME`, which is dark or light")
	flags.BoolVar(&o.paused, "paused", false, "begin paused")
	flags.StringVar(&o.screenshot, "screenshot", "", "save the window as a PNG `FILE` and exit; if the name ends in .svg, save the field as SVG")
	flags.StringVar(&o.video, "video", "", "save the window from --at to --until as a GIF `FILE` and exit")
	flags.StringVar(&o.until, "until", "", "end the video at this simulated `TIME` (default: the end of the run)")
	flags.Float64Var(&o.speed, "speed", 1, "play at about this `FACTOR` times real time, from 0.001 to 100")
	flags.BoolVar(&o.fieldOnly, "field-only", false, "hide the bars and panels")
	flags.BoolVar(&o.air, "air", false, "show the sequence chart of the frames around the selected node")
	flags.DurationVar(&o.measure, "measure", 0, "close after this much real `TIME` and print the frame rate")
	cmd.MarkFlagsMutuallyExclusive("screenshot", "measure", "video")
	cmd.MarkFlagsMutuallyExclusive("video", "paused")
	completeFlag(cmd, "compare", p.protocols.Names())
	completeFlag(cmd, "theme", []string{"dark", "light"})
	return []*cobra.Command{cmd}
}

// openApp is manetsim with no command.
func (p *program) openApp(ctx context.Context) error {
	demo, err := levels.Open(levels.Demo)
	if err == nil {
		_, err = hud.Run(ctx, hud.Options{Protocols: p.protocols, Level: demo, Name: levels.Demo, Welcome: true})
	}
	if !errors.Is(err, hud.ErrNoWindow) {
		return errors.Join(err, ctx.Err())
	}
	p.warn("there is no display, so the demo level runs without a window (%s)", strings.Join(strings.Fields(err.Error()), " "))
	return p.run(ctx, nil, &runOptions{})
}

func (p *program) play(ctx context.Context, args []string, o *playOptions) error {
	app, err := o.view()
	if err == nil {
		app.Protocols = p.protocols
		err = o.chooseRun(args, &app)
	}
	if err != nil {
		return err
	}
	if o.screenshot != "" {
		return hud.Screenshot(ctx, app, o.screenshot)
	}
	if o.video != "" {
		return o.saveVideo(ctx, app)
	}
	open := ctx
	if o.measure > 0 {
		var cancel context.CancelFunc
		open, cancel = context.WithTimeout(ctx, o.measure)
		defer cancel()
	}
	frames, err := hud.Run(open, app)
	switch {
	case errors.Is(err, hud.ErrNoWindow):
		return fmt.Errorf("%w\n'manetsim run' and 'manetsim play --screenshot' need no display", err)
	case err == nil && o.measure > 0:
		_, err = fmt.Fprintln(p.stdout, frames)
	}
	return errors.Join(err, ctx.Err())
}

func (o *playOptions) saveVideo(ctx context.Context, app hud.Options) error {
	if !strings.EqualFold(filepath.Ext(o.video), ".gif") {
		return fmt.Errorf("--video %s: the video is a GIF, so its name must end in .gif", o.video)
	}
	until := world.Never
	if o.until != "" {
		if err := until.UnmarshalText([]byte(o.until)); err != nil {
			return fmt.Errorf("--until: %w", err)
		}
	}
	if !o.sizeGiven {
		app.Size = image.Point{}
	}
	return hud.Video(ctx, app, until, o.video)
}

// view reads the flags that say how the app looks.
func (o *playOptions) view() (hud.Options, error) {
	const smallest, largest = 200, 8192
	app := hud.Options{Select: o.node, Paused: o.paused, Light: strings.EqualFold(o.theme, "light"), FieldOnly: o.fieldOnly, Air: o.air}
	if !app.Light && !strings.EqualFold(o.theme, "dark") {
		return app, fmt.Errorf("--theme %s: it must be dark or light", o.theme)
	}
	if err := app.At.UnmarshalText([]byte(o.at)); err != nil {
		return app, fmt.Errorf("--at: %w", err)
	}
	if o.until != "" && o.video == "" {
		return app, errors.New("--until says where a video ends, so it needs --video")
	}
	if !(o.speed >= 0.001 && o.speed <= 100) {
		return app, fmt.Errorf("--speed %v: it must be from 0.001 to 100", o.speed)
	}
	if o.speedGiven {
		app.Speed = o.speed
	}
	if o.measure < 0 {
		return app, fmt.Errorf("--measure %v: it must be above 0", o.measure)
	}
	_, err := fmt.Sscanf(strings.ToLower(o.size)+"\n", "%dx%d\n", &app.Size.X, &app.Size.Y)
	if err != nil || !app.Size.In(image.Rect(smallest, smallest, largest+1, largest+1)) {
		return app, fmt.Errorf("--size %s: write it like 1280x720, with each side from %d to %d", o.size, smallest, largest)
	}
	return app, nil
}

// chooseRun finds the replay or the level to play.
func (o *playOptions) chooseRun(args []string, app *hud.Options) (err error) {
	app.Compare, app.Name = o.compare, levels.Demo
	if first, second, two := strings.Cut(o.protocol, ","); two {
		o.protocol, app.Compare = strings.TrimSpace(first), strings.TrimSpace(second)
		if o.compare != "" || strings.Contains(second, ",") || o.protocol == "" || app.Compare == "" {
			return errors.New("the app compares two protocols: give --protocol A,B or --protocol A --compare B")
		}
	}
	if o.movement != "" {
		app.Name = o.movement
	}
	changed := o.protocol+o.seed+o.duration+o.preset+o.movement+o.activity+o.traffic != "" || len(o.set) > 0 || len(args) > 1
	if len(args) > 0 && strings.Contains(args[0], "#run=") {
		if changed || o.atGiven {
			return errors.New("a link holds its own level and time, so flags cannot change them; you can still use --compare")
		}
		app.Link = args[0]
		return nil
	}
	if len(args) > 0 {
		app.Name = args[0]
		app.Replay, err = replay.Open(args[0])
		if err != nil && strings.EqualFold(filepath.Ext(args[0]), ".replay") {
			return err
		}
	}
	if app.Replay == nil {
		if changed && !slices.ContainsFunc(o.set, func(s string) bool { return strings.HasPrefix(s, "notes") }) {
			o.set = append(o.set, "notes=[]") // a level's notes describe the unchanged run
		}
		app.Level, err = o.source(args)
		return err
	}
	if changed {
		return fmt.Errorf("%s is a replay, which plays as it was recorded, so flags cannot change its level; you can still use --compare", args[0])
	}
	return nil
}
