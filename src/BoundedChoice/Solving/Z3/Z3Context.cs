using BoundedChoice.Encodings;

namespace BoundedChoice.Solving.Z3;

/// <summary>One Z3 context, for one thread. Variable i of any formula is the constant named i.</summary>
internal sealed class Z3Context : IDisposable
{
    private readonly List<nint> terms = [];
    private readonly List<nint> declarations = [];
    private readonly Dictionary<nint, Literal> literals = [];
    private readonly nint boolean;
    private nint[] buffer = new nint[64];

    public Z3Context()
    {
        Z3Library.Require("this search");
        var config = Native.Z3_mk_config();
        Handle = Native.Z3_mk_context_rc(config);
        Native.Z3_del_config(config);

        // The default handler ends the process. With none, an error is only recorded.
        Native.Z3_set_error_handler(Handle, 0);
        boolean = Keep(Native.Z3_mk_bool_sort(Handle));

        // Left on, Z3 takes over the process's Ctrl-C handler during each call.
        Settings = Native.Z3_mk_params(Handle);
        Native.Z3_params_inc_ref(Handle, Settings);
        Native.Z3_params_set_bool(Handle, Settings, Symbol("ctrl_c"), 0);
    }

    public nint Handle { get; }

    public nint Settings { get; }

    /// <summary>
    /// Whether to replace this context: it has done much work, or an interrupt may still be pending in it.
    /// </summary>
    public bool IsWorn => WasInterrupted || Calls > 200_000;

    private bool WasInterrupted { get; set; }

    private int Calls { get; set; }

    public nint Symbol(string name) => Native.Z3_mk_string_symbol(Handle, name);

    public nint Term(Literal literal)
    {
        while (terms.Count <= literal.Code)
        {
            var variable = terms.Count / 2;
            var term = Keep(
                variable == 0
                    ? Native.Z3_mk_true(Handle)
                    : Native.Z3_mk_const(Handle, Native.Z3_mk_int_symbol(Handle, variable), boolean)
            );
            declarations.Add(Native.Z3_get_app_decl(Handle, term));
            foreach (var each in (ReadOnlySpan<nint>)[term, Keep(Native.Z3_mk_not(Handle, term))])
            {
                literals[each] = new Literal(terms.Count);
                terms.Add(each);
            }
        }
        return terms[literal.Code];
    }

    public Literal LiteralOf(nint term) => literals[term];

    /// <summary>The terms of some literals, at the start of a buffer that the next call overwrites.</summary>
    public nint[] Terms(ReadOnlySpan<Literal> some)
    {
        if (buffer.Length < some.Length)
            buffer = new nint[2 * some.Length];
        for (var next = 0; next < some.Length; next++)
            buffer[next] = Term(some[next]);
        return buffer;
    }

    /// <summary>Z3 keeps the term alive only until it makes the next one, so assert it at once.</summary>
    public nint Clause(ReadOnlySpan<Literal> clause) =>
        clause switch
        {
            [] => Term(Literal.False),
            [var only] => Term(only),
            _ => Made(Native.Z3_mk_or(Handle, (uint)clause.Length, Terms(clause))),
        };

    /// <summary>A variable that the model leaves out does not matter, and is taken as false.</summary>
    public bool Holds(nint model, Literal literal)
    {
        Term(literal);
        var value =
            literal.Variable == 0
                ? terms[0]
                : Native.Z3_model_get_const_interp(Handle, model, declarations[literal.Variable]);
        return (value == terms[0]) != literal.IsNegated;
    }

    /// <summary>
    /// Runs one check: true for satisfiable, false for unsatisfiable, and otherwise null or an exception.
    /// </summary>
    public bool? Check(Func<int> check, Deadline deadline, bool mayGiveUp = false)
    {
        deadline.Check();
        Calls++;
        int answer;
        using (
            deadline.Watch(() =>
            {
                WasInterrupted = true;
                Native.Z3_interrupt(Handle);
            })
        )
        {
            answer = check();
        }
        if (WasInterrupted)
            throw deadline.Stopped();
        if (answer != 0 && Error() is null)
            return answer > 0;

        return mayGiveUp ? null : throw Failure(Error() ?? "it gave no answer");
    }

    /// <summary>Throws if the last call failed, since a clause or a setting would then be missing.</summary>
    public void RequireSuccess()
    {
        if (Error() is { } error)
            throw Failure(error);
    }

    /// <summary>What a call has made, which is null if it failed.</summary>
    public nint Made(nint handle) => handle != 0 ? handle : throw Failure(Error() ?? "it made nothing");

    public void Dispose() => Native.Z3_del_context(Handle);

    private static SolverException Failure(string cause) =>
        new($"Z3 failed: {cause}. If memory is short, use fewer --threads.");

    private string? Error() =>
        Native.Z3_get_error_code(Handle) is not 0 and var code
            ? Marshal.PtrToStringUTF8(Native.Z3_get_error_msg(Handle, code))
            : null;

    private nint Keep(nint term)
    {
        Native.Z3_inc_ref(Handle, Made(term));
        return term;
    }
}
