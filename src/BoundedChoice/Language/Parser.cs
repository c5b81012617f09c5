using Superpower;
using Superpower.Model;
using Superpower.Parsers;
using Superpower.Tokenizers;
using Rule = Superpower.TokenListParser<BoundedChoice.Language.TokenKind, BoundedChoice.Language.Syntax>;

namespace BoundedChoice.Language;

internal enum TokenKind
{
    None,
    Name,
    Number,
    Text,
    Symbol,
}

/// <summary>A statement or an expression as it was written.</summary>
/// <param name="Form">Its operator or its first word; or one of the forms named here.</param>
/// <param name="Offset">Where a message about it should point.</param>
/// <param name="Text">Its name, digits or quoted text.</param>
internal sealed record Syntax(string Form, int Offset, string Text, params Syntax[] Parts)
{
    public const string Name = "name",
        Number = "number",
        Call = "call",
        List = "list",
        Comprehension = "comprehension";
}

/// <summary>From the text of a model to its statements. docs/reference/syntax.md has the grammar in words.</summary>
internal sealed class Parser
{
    public static readonly string[] Statements =
    [
        "title",
        "source",
        "answers",
        "param",
        "given",
        "find",
        "helper",
        "let",
        "require",
        "choose",
        "preference",
        "grow",
    ];

    private static readonly string[] Reserved =
        "param find helper let require choose forall exists if then else or and not in notin subset".Split(' ');

    private static readonly TextParser<TextSpan> Digits = Span.WithAll(char.IsAsciiDigit);

    private static readonly Tokenizer<TokenKind> Tokens = new TokenizerBuilder<TokenKind>()
        .Ignore(Span.WhiteSpace)
        .Ignore(Comment.ShellStyle)
        .Match(
            Span.MatchedBy(
                Character
                    .Letter.Or(Character.EqualTo('_'))
                    .IgnoreThen(Character.LetterOrDigit.Or(Character.EqualTo('_')).Many())
            ),
            TokenKind.Name
        )
        .Match(
            Span.MatchedBy(Digits.IgnoreThen(Character.EqualTo('.')).IgnoreThen(Digits)).Try().Or(Digits),
            TokenKind.Number
        )
        .Match(
            Span.MatchedBy(
                    Character
                        .EqualTo('"')
                        .IgnoreThen(Character.ExceptIn('"', '\n').Many())
                        .IgnoreThen(Character.EqualTo('"'))
                )
                .Try(),
            TokenKind.Text
        )
        .Match(
            ((string[])["<->", "->", "!=", "<=", ">="])
                .Select(symbol => Span.EqualTo(symbol).Try())
                .Aggregate((one, other) => one.Or(other)),
            TokenKind.Symbol
        )
        .Match(Character.AnyChar, TokenKind.Symbol)
        .Build();

    private static readonly Rule Name = Token
        .Matching<TokenKind>(kind => kind == TokenKind.Name, "a name")
        .Where(token => !Reserved.Contains(token.ToStringValue()), "a reserved word")
        .Try()
        .Select(token => Leaf(Syntax.Name, token))
        .Named("a name");

    private static readonly Rule Number = Token
        .EqualTo(TokenKind.Number)
        .Select(token => Leaf(Syntax.Number, token))
        .Named("a number");
    private static readonly Rule Names = Name.AtLeastOnceDelimitedBy(Word(","))
        .Select(names => new Syntax(Syntax.List, names[0].Offset, "", names));
    private static readonly Rule Arguments = Names.Between(Word("("), Word(")"));

    private readonly ModelSource source;
    private readonly Rule expression;
    private readonly Rule sum;
    private int depth;

    private Parser(ModelSource source)
    {
        this.source = source;
        var whole = Nested(() => expression!);
        var operand = Operand(whole, Nested(() => sum!));
        sum = Chain(Chain(operand, "&", "*"), "+", "-");
        var comparison = sum.Then(left => Infix(left, sum, "=", "!=", "<", "<=", ">", ">=", "in", "notin", "subset"));

        Rule? negation = null,
            implication = null;
        negation = Prefix("not", Nested(() => negation!)).Or(comparison).Named("a value");
        implication = Chain(Chain(negation, "and"), "or").Then(left => Infix(left, Nested(() => implication!), "->"));
        expression = Chain(implication, "<->");
    }

    public static List<Syntax> Parse(ModelSource source)
    {
        var statement = new Parser(source).Statement();
        var statements = new List<Syntax>();
        for (var rest = Tokens.Tokenize(source.Text); !rest.IsAtEnd; )
        {
            var result = statement(rest);
            if (!result.HasValue)
                throw Unexpected(source, result, isAtStart: result.Remainder == rest);

            statements.Add(result.Value);
            rest = result.Remainder;
        }

        return statements;
    }

    private static InputException Unexpected(
        ModelSource source,
        TokenListParserResult<TokenKind, Syntax> failure,
        bool isAtStart
    )
    {
        var next = failure.Remainder.ConsumeToken();
        var expected = isAtStart
            ? Statements.Select(word => $"'{word}'").ToArray()
            : failure.Expectations?.Distinct().ToArray() ?? ["something else"];
        var wanted =
            isAtStart ? $"an operator, or a statement that starts with {string.Join(", ", Statements)}"
            : expected.Length > 2 ? $"one of {string.Join(", ", expected)}"
            : string.Join(" or ", expected);
        if (!next.HasValue)
        {
            return source.Error(
                Tokens.Tokenize(source.Text).Last().Span.Position.Absolute,
                $"expected {wanted} after this, but the file ends."
            );
        }

        var found = next.Value.ToStringValue();
        if (Gaps.At(source.Text, next.Value.Span.Position.Absolute, found) is { } gap)
            return source.Error(next.Value.Span.Position.Absolute, gap);
        var words = expected
            .Where(word => word.StartsWith('\''))
            .Select(word => word.Trim('\''))
            .Where(word => word.Length > 2);
        var advice = Spelling.Nearest(found, words) is { } near ? $" Did you mean '{near}'?" : "";
        return source.Error(
            next.Value.Span.Position.Absolute,
            $"expected {wanted}, but found '{found[..Math.Min(40, found.Length)]}'.{advice}"
        );
    }

    private static Syntax Leaf(string form, Token<TokenKind> token) =>
        new(form, token.Span.Position.Absolute, token.ToStringValue());

    private static Rule Word(params string[] words) =>
        input =>
            input.ConsumeToken() is { HasValue: true } next
            && Array.Find(words, next.Value.Span.EqualsValue) is { } word
                ? TokenListParserResult.Value(Leaf(word, next.Value), input, next.Remainder)
                : TokenListParserResult.Empty<TokenKind, Syntax>(input, Array.ConvertAll(words, each => $"'{each}'"));

    /// <summary>The first rule gives the form, and the others its parts.</summary>
    private static Rule Sequence(Rule first, params Rule[] parts) =>
        parts.Aggregate(first, (before, part) =>
            before.Then(node => part.Select(next => node with { Parts = [.. node.Parts, next] }))
        );

    private static Rule After(string word, Rule rule) => Word(word).IgnoreThen(rule);

    private static Rule Prefix(string word, params Rule[] parts) => Sequence(Word(word), parts);

    private static Rule Infix(Syntax left, Rule right, params string[] operators) =>
        Word(operators)
            .Then(node => right.Select(other => node with { Parts = [left, other] }))
            .OptionalOrDefault(left);

    private static Rule Chain(Rule operand, params string[] operators) =>
        Superpower.Parse.Chain(Word(operators), operand, (node, left, right) => node with { Parts = [left, right] });

    private static Rule ListOf(Rule element) =>
        element.AtLeastOnceDelimitedBy(Word(",")).Select(parts => new Syntax(Syntax.List, parts[0].Offset, "", parts));

    private Rule Nested(Func<Rule> rule) =>
        input =>
        {
            // Each level takes dozens of the library's stack frames.
            if (++depth > ModelSource.MostDepth / 4 && input.ConsumeToken() is { HasValue: true } next)
            {
                throw source.Error(
                    next.Value.Span.Position.Absolute,
                    "this is nested too deeply. Name a piece of it with 'let'."
                );
            }

            var result = rule()(input);
            depth--;
            return result;
        };

    private static Rule Operand(Rule whole, Rule set)
    {
        var member = Sequence(Name, Word("in"))
            .Try()
            .Then(name => set.Select(range => name with { Form = "in", Parts = [range] }));
        var binder = member
            .Or(Prefix("observed", Name))
            .Or(
                Prefix("menu", Name)
                    .Then(menu =>
                        After("subset", set)
                            .Select(range => menu with { Parts = [.. menu.Parts, range] })
                            .OptionalOrDefault(menu)
                    )
            )
            .Or(Name.Then(name => After("in", set).Select(range => name with { Form = "in", Parts = [range] })));
        var inBraces = member
            .Then(first =>
                After(":", whole)
                    .Select(condition => new Syntax(Syntax.Comprehension, first.Offset, "", first, condition))
            )
            .Or(ListOf(whole));
        var braces = Word("{")
            .Then(open =>
                Word("}")
                    .Value(open with { Form = Syntax.List })
                    .Or(inBraces.Then(node => Word("}").Value(node with { Offset = open.Offset })))
            );
        var reference = Name.Then(name =>
            ListOf(whole)
                .Between(Word("("), Word(")"))
                .Select(list => name with { Form = Syntax.Call, Parts = list.Parts })
                .OptionalOrDefault(name)
        );

        return Sequence(Word("forall", "exists"), ListOf(binder), After(":", whole))
            .Or(Prefix("if", whole, After("then", whole), After("else", whole)))
            .Or(whole.Between(Word("("), Word(")")))
            .Or(braces)
            .Or(Signed())
            .Or(reference)
            .Named("a value");
    }

    private static Rule Signed() =>
        Number.Or(After("-", Number).Select(number => number with { Text = $"-{number.Text}" }));

    private Rule Statement()
    {
        var text = Token
            .EqualTo(TokenKind.Text)
            .Select(token => Leaf("text", token) with { Text = token.ToStringValue()[1..^1] })
            .Named("a text in double quotes, on one line");
        var type = Word("relation", "tournament", "set", "filter", "choice")
            .Or(Word("asymmetric", "acyclic").Then(kind => Word("relation").Value(kind)))
            .Or(Word("partial", "linear", "weak").Then(kind => Word("order").Value(kind)))
            .Or(Prefix("number", After("from", Signed().Or(Name)), After("to", Signed().Or(Name))));
        var known = Word("number", "set").Or(Word("order").Then(kind => Word("shown").Value(kind)));
        var none = new Syntax(Syntax.List, 0, "");
        return Sequence(Word("title", "source"), text)
            .Or(Prefix("answers", Word("sets", "deferral", "all")))
            .Or(Prefix("param", Name, After("=", Signed())))
            .Or(Prefix("given", Names, After(":", known)))
            .Or(Sequence(Word("find", "helper"), Names, After(":", type)))
            .Or(Prefix("let", Name, Arguments.OptionalOrDefault(none), After("=", expression)))
            .Or(Prefix("require", expression))
            .Or(Prefix("choose", Arguments, After("=", expression)))
            .Or(Prefix("preference", Name))
            .Or(Prefix("grow", Names));
    }
}
