package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"manetsim/levels/document"
)

// completionCommand stands in for cobra's own, which has no examples and takes an unknown shell for a success.
func (p *program) completionCommand() *cobra.Command {
	shells := []string{"bash", "zsh", "fish", "powershell"}
	return &cobra.Command{
		Use:   "completion " + strings.Join(shells, "|"),
		Short: "Print the script with which a shell completes commands, flags and names",
		Example: `  source <(manetsim completion bash)      in ~/.bashrc; needs the package bash-completion
  source <(manetsim completion zsh)       in ~/.zshrc, after compinit
  manetsim completion fish > ~/.config/fish/completions/manetsim.fish
  manetsim completion powershell | Out-String | Invoke-Expression`,
		Args:      cobra.ExactArgs(1),
		ValidArgs: shells,
		RunE: func(cmd *cobra.Command, args []string) error {
			switch root := cmd.Root(); strings.ToLower(args[0]) {
			case "bash":
				return root.GenBashCompletionV2(p.stdout, true)
			case "zsh":
				return root.GenZshCompletion(p.stdout)
			case "fish":
				return root.GenFishCompletion(p.stdout, true)
			case "powershell":
				return root.GenPowerShellCompletionWithDesc(p.stdout)
			}
			return fmt.Errorf("there is no completion for %q%s", args[0], document.Suggest(args[0], shells))
		},
	}
}
