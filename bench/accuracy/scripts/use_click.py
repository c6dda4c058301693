import click
import click.core
import click.parser
import click.shell_completion
click.BaseCommand
click.Command
click.MultiCommand
click.Group
click.OptionParser()
click.Option(["--size"])
click.__version__
click.__name__
click.core.MultiCommand
click.core.Group
click.parser.split_arg_string("a b")
click.shell_completion.split_arg_string("a b")
from click.core import BaseCommand
from click.core import Command
context = click.Context(click.Command("run"))
context.protected_args
context.args
click.Command("old", deprecated=True)
