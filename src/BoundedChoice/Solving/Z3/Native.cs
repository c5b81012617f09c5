namespace BoundedChoice.Solving.Z3;

/// <summary>
/// The calls of Z3's C API that we use. The Microsoft.Z3 package has them too, but its assembly is marked as x64 code,
/// so no other processor loads it. Only its native libraries are used.
/// </summary>
internal static partial class Native
{
    public const string Name = "libz3";

    [LibraryImport(Name)]
    public static partial nint Z3_mk_config();

    [LibraryImport(Name)]
    public static partial void Z3_del_config(nint config);

    [LibraryImport(Name)]
    public static partial nint Z3_mk_context_rc(nint config);

    [LibraryImport(Name)]
    public static partial void Z3_del_context(nint context);

    [LibraryImport(Name)]
    public static partial void Z3_set_error_handler(nint context, nint handler);

    [LibraryImport(Name)]
    public static partial int Z3_get_error_code(nint context);

    [LibraryImport(Name)]
    public static partial nint Z3_get_error_msg(nint context, int code);

    [LibraryImport(Name)]
    public static partial nint Z3_get_full_version();

    [LibraryImport(Name)]
    public static partial void Z3_interrupt(nint context);

    [LibraryImport(Name)]
    public static partial void Z3_inc_ref(nint context, nint term);

    [LibraryImport(Name)]
    public static partial nint Z3_mk_bool_sort(nint context);

    [LibraryImport(Name)]
    public static partial nint Z3_mk_true(nint context);

    [LibraryImport(Name)]
    public static partial nint Z3_mk_const(nint context, nint name, nint sort);

    [LibraryImport(Name)]
    public static partial nint Z3_mk_int_symbol(nint context, int number);

    [LibraryImport(Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint Z3_mk_string_symbol(nint context, string name);

    [LibraryImport(Name)]
    public static partial nint Z3_mk_not(nint context, nint term);

    [LibraryImport(Name)]
    public static partial nint Z3_mk_or(nint context, uint count, nint[] terms);

    [LibraryImport(Name)]
    public static partial nint Z3_get_app_decl(nint context, nint term);

    [LibraryImport(Name)]
    public static partial nint Z3_get_numeral_string(nint context, nint term);

    [LibraryImport(Name)]
    public static partial nint Z3_mk_params(nint context);

    [LibraryImport(Name)]
    public static partial void Z3_params_inc_ref(nint context, nint settings);

    [LibraryImport(Name)]
    public static partial void Z3_params_dec_ref(nint context, nint settings);

    [LibraryImport(Name)]
    public static partial void Z3_params_set_bool(nint context, nint settings, nint name, byte value);

    [LibraryImport(Name)]
    public static partial void Z3_params_set_uint(nint context, nint settings, nint name, uint value);

    [LibraryImport(Name)]
    public static partial void Z3_model_inc_ref(nint context, nint model);

    [LibraryImport(Name)]
    public static partial void Z3_model_dec_ref(nint context, nint model);

    [LibraryImport(Name)]
    public static partial nint Z3_model_get_const_interp(nint context, nint model, nint constant);

    [LibraryImport(Name)]
    public static partial void Z3_ast_vector_inc_ref(nint context, nint vector);

    [LibraryImport(Name)]
    public static partial void Z3_ast_vector_dec_ref(nint context, nint vector);

    [LibraryImport(Name)]
    public static partial uint Z3_ast_vector_size(nint context, nint vector);

    [LibraryImport(Name)]
    public static partial nint Z3_ast_vector_get(nint context, nint vector, uint place);

    [LibraryImport(Name)]
    public static partial nint Z3_mk_solver_for_logic(nint context, nint logic);

    [LibraryImport(Name)]
    public static partial void Z3_solver_inc_ref(nint context, nint solver);

    [LibraryImport(Name)]
    public static partial void Z3_solver_dec_ref(nint context, nint solver);

    [LibraryImport(Name)]
    public static partial void Z3_solver_set_params(nint context, nint solver, nint settings);

    [LibraryImport(Name)]
    public static partial void Z3_solver_assert(nint context, nint solver, nint term);

    [LibraryImport(Name)]
    public static partial int Z3_solver_check_assumptions(nint context, nint solver, uint count, nint[] terms);

    [LibraryImport(Name)]
    public static partial nint Z3_solver_get_model(nint context, nint solver);

    [LibraryImport(Name)]
    public static partial nint Z3_solver_get_unsat_core(nint context, nint solver);

    [LibraryImport(Name)]
    public static partial nint Z3_mk_optimize(nint context);

    [LibraryImport(Name)]
    public static partial void Z3_optimize_inc_ref(nint context, nint optimizer);

    [LibraryImport(Name)]
    public static partial void Z3_optimize_dec_ref(nint context, nint optimizer);

    [LibraryImport(Name)]
    public static partial void Z3_optimize_set_params(nint context, nint optimizer, nint settings);

    [LibraryImport(Name)]
    public static partial void Z3_optimize_assert(nint context, nint optimizer, nint term);

    [LibraryImport(Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial uint Z3_optimize_assert_soft(
        nint context,
        nint optimizer,
        nint term,
        string weight,
        nint group
    );

    [LibraryImport(Name)]
    public static partial int Z3_optimize_check(nint context, nint optimizer, uint count, nint[] terms);

    [LibraryImport(Name)]
    public static partial nint Z3_optimize_get_model(nint context, nint optimizer);

    [LibraryImport(Name)]
    public static partial nint Z3_optimize_get_lower(nint context, nint optimizer, uint objective);
}
