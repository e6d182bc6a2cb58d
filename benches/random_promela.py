"""Small random Promela models over the whole language. `random_promela.py SEED` prints one.

Each model uses a few features, so that their pairs meet often and a difference is easy to read. Values stay
small and indices within bounds. A construct that spans lines is indented, with its closing word on a line of
its own, which is what the minimiser of `promela_differences.py` relies on.
"""

import random
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace

Lines = list[str]

FEATURES = [
    *("arrays", "typedef", "mtype", "widths", "hidden", "predefined", "remote"),
    *("buffers", "rendezvous", "mobile", "polls", "sorted"),
    *("atomic", "d_step", "unless", "goto", "timeout", "for", "select", "assert"),
    *("inline", "macros", "blocks", "newlines", "run", "provided", "priorities"),
]


@dataclass(frozen=True)
class Scope:
    """What a statement may use where it stands."""

    variables: tuple[str, ...]
    depth: int = 0
    in_loop: bool = False
    # In a `d_step` nothing may block or jump, and an inline has no labels.
    in_d_step: bool = False
    may_jump: bool = True
    labels: list[str] = field(default_factory=list)

    def inner(self) -> "Scope":
        return replace(self, depth=self.depth + 1)


def indent(lines: Lines) -> Lines:
    return ["  " + line for line in lines]


class Generator:
    """Makes one model from a seed, with the `wanted` features among others."""

    def __init__(self, seed: int, wanted: Iterable[str] = ()) -> None:
        self.random = random.Random(seed)
        self.features = {*wanted, *self.random.sample(FEATURES, self.random.randint(3, 12))}
        if self.has("priorities"):
            self.features.discard("rendezvous")  # Spin refuses the pair.
        self.buffers: list[str] = []
        self.channels: list[str] = []
        self.inlines: list[str] = []
        self.runnable: list[str] = []
        self.remotes: list[str] = []
        self.names = 0

    def has(self, feature: str) -> bool:
        return feature in self.features

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def pick(self, *choices: str) -> str:
        return self.random.choice(choices)

    def fresh(self, stem: str) -> str:
        self.names += 1
        return f"{stem}{self.names}"

    def constant(self) -> str:
        names = ["red", "green", "red"] * self.has("mtype") + ["N"] * self.has("macros")
        return self.pick("0", "1", "2", "1", "true", "false", *names)

    def variable(self, scope: Scope) -> str:
        index = self.pick("0", "1", f"{self.pick(*scope.variables)} & 1")
        extra = [f"a[{index}]"] * 2 * self.has("arrays") + ["s.f", f"s.in[{index}].v"] * self.has("typedef")
        return self.pick(*scope.variables, *extra)

    def operand(self, scope: Scope) -> str:
        choices = [self.constant(), self.variable(scope), self.variable(scope), self.variable(scope)]
        if self.has("predefined"):
            choices.append(self.pick("_pid", "_nr_pr", "_last", "pc_value(0) > 0"))
        if self.has("priorities"):
            choices.append(self.pick("_priority", "get_priority(_pid)"))
        if self.has("remote") and self.remotes:
            choices.append(self.pick(*self.remotes))
        if self.has("polls") and self.buffers:
            channel = self.pick(*self.buffers)
            choices += [f"len({channel})", f"{channel}{self.pick('?', '??')}[{self.fields(scope)}]"]
        return self.pick(*choices)

    def expression(self, scope: Scope, size: int = 2) -> str:
        if size == 0 or self.chance(0.3):
            return self.operand(scope)
        left, right = (self.expression(scope, size - 1) for _ in range(2))
        operator = self.pick(*"+-*&|^<>", "==", "!=", "<=", ">=", "&&", "||")
        return self.pick(
            f"{left} {operator} {right}",
            f"({left} {operator} {right})",
            f"({left}) {self.pick('/ 2', '% 3', '<< 1', '>> 1')} * 1",
            f"({self.pick('!', '-', '~')}({left}))",
            f"({left} -> {right} : {self.constant()})",
            f"MAX({left}, {right})" if self.has("macros") else left,
        )

    def value(self, scope: Scope) -> str:
        return self.pick(self.constant(), f"({self.expression(scope)}) {self.pick('& 3', '& 1', '% 2')}")

    def guard(self, scope: Scope) -> str:
        comparison = f"{self.operand(scope)} {self.pick('==', '!=', '<', '<=', '>=')} {self.constant()}"
        choices = [comparison, comparison, f"({self.expression(scope)})"]
        if self.has("timeout"):
            choices.append("timeout")
        if self.buffers and not scope.in_d_step:
            choices.append(f"{self.pick('empty', 'nempty', 'full', 'nfull')}({self.pick(*self.buffers)})")
        return self.pick(*choices)

    def fields(self, scope: Scope) -> str:
        matches = ["_", "_", self.constant(), f"eval({self.variable(scope)})"]
        pair = [self.pick(*matches), self.pick(self.variable(scope), self.variable(scope), *matches)]
        self.random.shuffle(pair)
        return ", ".join(pair)

    def message(self, scope: Scope) -> str:
        channel = self.pick(*self.channels)
        fancy = self.has("sorted") and channel in self.buffers and self.chance(0.6)
        if self.chance(0.5):
            first, second = self.value(scope), self.value(scope)
            return channel + ("!!" if fancy else "!") + self.pick(f"{first}, {second}", f"{first}({second})")
        fields = self.fields(scope)
        return channel + (
            self.pick(f"??{fields}", f"?<{fields}>;", f"?? <{fields}>;") if fancy else f"?{fields}"
        )

    def simple(self, scope: Scope) -> str:
        """A statement on one line. In a `d_step` it never blocks."""
        target = self.variable(scope)
        choices = [f"{target} = {self.value(scope)}"] * 4
        choices += [self.pick("skip", f'printf("%d", {target})', "flag++", "flag--", f"_ = {target}")]
        if self.has("assert"):
            choices.append(f"assert({self.expression(scope)} || {self.operand(scope)})")
        if self.has("mtype"):
            choices.append(self.pick("fruit = ripe", "fruit = raw", f"{target} = fruit + 0"))
        if self.has("widths"):
            choices.append(f"{self.pick('narrow', 'flag', 'wide')} = {self.pick('-1', '7', '300', '40000')}")
        if self.has("priorities"):
            choices.append(f"set_priority(_pid, {self.pick('1', '2', '3')})")
        if self.has("hidden"):
            choices.append(f"d_step {{ scratch = {self.value(scope)}; {target} = scratch }}")
        if scope.in_d_step:
            return self.pick(*(choice for choice in choices if "d_step" not in choice))
        choices.append(self.guard(scope))
        if self.channels:
            choices += [self.message(scope) for _ in range(5)]
        if self.has("mobile") and self.buffers:
            choices.append(self.pick("link = q[0]", "link = q[1]", "post!q[1]", "post?link"))
        if self.inlines:
            choices.append(f"{self.pick(*self.inlines)}({target}, {self.constant()})")
        if self.runnable:
            start = f"run {self.pick(*self.runnable)}({self.value(scope)})"
            start += self.pick("", " priority 2") if self.has("priorities") else ""
            choices.append(f"atomic {{ _nr_pr < 4 -> {self.pick('', 'g0 = ')}{start} }}")
        if self.has("select"):
            choices.append(f"select({self.pick(*scope.variables[:2])} : {self.pick('0', '(0)', '1')} .. 2)")
        return self.pick(*choices)

    def options(self, scope: Scope, loop: bool) -> Lines:
        inner = replace(scope.inner(), in_loop=loop or scope.in_loop)
        lines = []
        for _ in range(self.random.randint(1, 3)):
            guard = [f"{self.guard(scope)} ->"] if self.chance(0.5) else []
            lines += ["::", *indent(guard + self.sequence(inner, first=False))]
        # Spin refuses an `else` beside a channel operation.
        if scope.in_d_step or self.chance(0.1 if self.channels else 0.5):
            lines += ["::", *indent(["else ->", *self.sequence(inner, first=False)])]
        elif self.chance(0.6):
            lines += ["::", "  break" if loop else "  skip"]
        return ["do" if loop else "if", *indent(lines), "od" if loop else "fi"]

    def braces(self, head: str, scope: Scope, start: Lines | None = None) -> Lines:
        return [f"{head}{{", *indent((start or []) + self.sequence(scope.inner(), first=True)), "}"]

    def d_step(self, scope: Scope) -> Lines:
        start = [f"{self.guard(scope)};"] if self.chance(0.5) else []
        return self.braces("d_step ", replace(scope, in_d_step=True, may_jump=False, in_loop=False), start)

    def block(self, scope: Scope) -> Lines:
        name = self.fresh("b")
        declaration = f"byte {name}{self.pick('', ' = ' + self.value(scope))};"
        return self.braces("", replace(scope, variables=(*scope.variables, name)), [declaration])

    def counted(self, scope: Scope) -> Lines:
        domain = self.pick(": 0 .. 1", ": 1 .. 2", ": 1 .. flag", *["in a"] * self.has("arrays"))
        return self.braces(f"for (i {domain}) ", replace(scope, in_loop=True, depth=scope.depth + 1))

    def unless(self, scope: Scope) -> Lines:
        body, escape = self.braces("", scope), self.braces("unless ", scope, [f"{self.guard(scope)};"])
        return body + escape

    def statement(self, scope: Scope) -> Lines:
        if scope.depth >= 3 or self.chance(0.45 + 0.15 * scope.depth):
            return [self.simple(scope)]
        forms: list[Callable[[Scope], Lines]] = [lambda scope: self.options(scope, loop=False)]
        if not scope.in_d_step:
            forms.append(lambda scope: self.options(scope, loop=True))
            optional: dict[str, Callable[[Scope], Lines]] = {
                "atomic": lambda scope: self.braces("atomic ", scope),
                "d_step": self.d_step,
                "blocks": self.block,
                "for": self.counted,
                "unless": self.unless,
            }
            forms += [form for feature, form in optional.items() if self.has(feature)] * 2
        return self.random.choice(forms)(scope)

    def sequence(self, scope: Scope, first: bool) -> Lines:
        """Spin refuses a label on the `first` statement of a block."""
        lines: Lines = []
        for position in range(self.random.randint(1, 3 if scope.depth == 0 else 2)):
            if self.has("goto") and scope.may_jump and (position > 0 or not first) and self.chance(0.25):
                scope.labels.append(self.fresh(self.pick("L", "L", "end")))
                lines.append(f"{scope.labels[-1]}:")
            lines += self.statement(scope)
            lines[-1] += "" if self.has("newlines") else ";"
        if scope.in_loop and self.chance(0.15):
            lines.append("break")
        elif scope.labels and scope.may_jump and self.chance(0.25):
            lines.append(f"goto {self.pick(*scope.labels)}")
        return lines

    def declarations(self) -> Lines:
        capacity = self.pick("1", "2", "2")
        self.buffers = ["q[0]", "q[1]"][: self.random.randint(1, 2)] * self.has("buffers")
        self.buffers += ["link"] * self.has("mobile")
        self.channels = self.buffers + ["r"] * self.has("rendezvous")
        optional = {
            "macros": ["#define N 2", "#define MAX(x, y) ((x) > (y) -> (x) : (y))"],
            "mtype": ["mtype = { red, green };", "mtype:age = { raw, ripe };", "mtype:age fruit = raw;"],
            "arrays": [f"byte a[2]{self.pick('', ' = 1', ' = {2, 1}')};"],
            "typedef": ["typedef In { bit v = 1 };", "typedef Out { short f; In in[2] };", "Out s;"],
            "widths": ["unsigned narrow : 2 = 1;", "short wide;"],
            "rendezvous": ["chan r = [0] of { byte, bit };"],
            "hidden": ["hidden byte scratch;"],
        }
        lines = [line for feature, lines in optional.items() if self.has(feature) for line in lines]
        if self.buffers:
            lines.append(f"chan q[2] = [{capacity}] of {{ byte, {self.pick('byte', 'bit', 'short')} }};")
        if self.has("mobile"):
            lines += ["chan link = [1] of { byte, byte };", "chan post = [1] of { chan };"]
        return [
            *lines,
            "byte g0;",
            f"{self.pick('byte', 'int', 'short')} g1 = {self.constant()};",
            "bit flag;",
        ]

    def inline(self) -> Lines:
        name = self.fresh("f")
        lines = self.braces(f"inline {name}(x, y) ", Scope(("g0", "g1"), 1, may_jump=False), ["x = y;"])
        self.inlines.append(name)
        return lines

    def process(self, head: str, parameters: tuple[str, ...] = ()) -> Lines:
        scope = Scope(("g0", "l", "g1", "flag", *parameters), labels=["start", "finish"] * self.has("goto"))
        if self.has("priorities") and self.chance(0.5) and not parameters:
            head += f" priority {self.pick('1', '2', '3')}"
        if self.has("provided") and self.chance(0.5) and head.startswith(("active", "proctype")):
            head += f" provided ({self.pick('g0 < 2', 'flag == 0', 'g1 != 0', 'g0 != _pid')})"
        body = ["byte i;", f"byte l{self.pick('', ' = 1', ' = g1', ' = _pid')};", "start:"]
        body += self.sequence(scope, first=False) if self.chance(0.5) else self.options(scope, loop=True)
        return [f"{head} {{", *indent(body + ["finish:", "g0 = 1"] * self.has("goto")), "}"]

    def atom(self) -> str:
        return self.pick("(g0 == 0)", "(g0 > 1)", "flag", "(!flag)", "(g1 != 1)", "P@start")

    def formula(self, size: int) -> str:
        if size == 0:
            return self.atom()
        left, right = self.formula(size - 1), self.formula(self.random.randrange(size))
        binary = f"{left} {self.pick('U', 'W', 'V', '&&', '||', '->', '<->')} {right}"
        return self.pick(f"[] {left}", f"<> {left}", f"! {left}", binary, f"({binary})")

    def never(self) -> Lines:
        labels = [self.pick("S", "S", "accept") + str(number) for number in range(self.random.randint(1, 3))]
        lines = []
        for label in labels:
            options = []
            for guard in self.random.sample([self.atom(), self.atom(), self.atom(), "true", "else"], 3):
                rest = self.pick(self.atom(), self.atom(), "skip", f"assert({self.atom()})")
                action = self.pick(guard, guard, f"{guard} -> {rest}", f"atomic {{ {guard} -> {rest} }}")
                jump = self.pick("", *(f"; goto {target}" for target in labels * 2), "; break")
                mark = f"{self.fresh('accept')}: " if self.chance(0.1) and guard != "else" else ""
                options += ["::", f"  {mark}{guard if guard == 'else' else action}{jump}"]
            lines += [f"{label}:", "do", *indent(options), "od;"]
        return ["never claim {", *indent(lines + self.random.choice([[], ["false"], ["false"]])), "}"]

    def model(self) -> str:
        lines = self.declarations()
        for _ in range(2 * self.has("inline")):
            lines += self.inline()
        if self.has("run"):
            lines += self.process("proctype Worker(byte n)", ("n",))
            self.runnable.append("Worker")
        lines += self.process("active proctype P()")
        self.remotes = ["P@start", "P[0]@start", "P[0]:l"]
        if self.channels or self.chance(0.8):
            lines += self.process(self.pick("active proctype Q()", "active [2] proctype Q()", "init"))
        # With `timeout` in the model, Spin reports cycles in a never claim that blocks.
        never = self.chance(0.4) and not self.has("timeout")
        ltl = f"ltl claim {{ {self.formula(self.random.randint(1, 2))} }}"
        return "\n".join([*lines, *(self.never() if never else [ltl]), ""])


if __name__ == "__main__":
    print(Generator(int(sys.argv[1])).model(), end="")
