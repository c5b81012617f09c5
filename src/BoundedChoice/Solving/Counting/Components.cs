using BoundedChoice.Solving.Sat;

namespace BoundedChoice.Solving;

/// <summary>Open variables, and the clauses that join them to each other and to no other variable.</summary>
/// <param name="Variables">In increasing order.</param>
/// <param name="Clauses">The latest first.</param>
/// <param name="Key">The variables, and those clauses that have lost a literal. Equal keys have equal counts.</param>
/// <param name="Branch">The variable to decide next.</param>
internal sealed record Component(int[] Variables, int[] Clauses, int[] Key, int Branch);

/// <summary>Splits what is left of a formula into independent components.</summary>
internal sealed class Components
{
    private const int Unused = -1;

    private readonly Trail trail;
    private readonly int[][] clauses;
    private readonly int[] defined;
    private readonly int[] ranks;

    // By variable: a forest of those that open clauses join, how often each stands in one, and its component.
    private readonly int[] parents;
    private readonly int[] uses;
    private readonly int[] owners;
    private readonly List<OpenClause> open = [];
    private readonly List<Draft> drafts = [];

    /// <param name="trail">The assignment.</param>
    /// <param name="clauses">Literal codes.</param>
    /// <param name="defined">By clause: the variable that it helps to define, or 0.</param>
    /// <param name="ranks">By variable: those of higher rank are decided first. 0 for an auxiliary one.</param>
    public Components(Trail trail, int[][] clauses, int[] defined, int[] ranks)
    {
        this.trail = trail;
        this.clauses = clauses;
        this.defined = defined;
        this.ranks = ranks;
        parents = new int[ranks.Length];
        uses = new int[ranks.Length];
        owners = new int[ranks.Length];
    }

    /// <param name="whole">A component, some of whose variables have been assigned since.</param>
    /// <param name="free">The number of its counted variables that are now open and in no clause.</param>
    public Component[] Split(Component whole, out int free)
    {
        foreach (var variable in whole.Variables)
        {
            parents[variable] = variable;
            uses[variable] = 0;
            owners[variable] = Unused;
        }
        open.Clear();
        foreach (var clause in whole.Clauses)
            Join(clause);

        free = 0;
        var count = 0;
        foreach (var variable in whole.Variables)
        {
            if (uses[variable] > 0)
                DraftOf(variable, ref count).Add(variable, (long)ranks[variable] << 32 | (uint)uses[variable]);
            else if (trail[2 * variable] == 0 && ranks[variable] > 0)
                free++;
        }
        foreach (var clause in open)
            DraftOf(clause.Variable, ref count).Add(clause);

        var parts = new Component[count];
        for (var part = 0; part < count; part++)
            parts[part] = drafts[part].Finish();
        return parts;
    }

    /// <summary>
    /// A definition that no open clause uses can always be met, so it is left out. Its users come later, and so have
    /// been seen.
    /// </summary>
    private void Join(int clause)
    {
        var gate = defined[clause];
        if (gate > 0 && ranks[gate] == 0 && uses[gate] == 0 && trail[2 * gate] == 0)
            return;
        var literals = clauses[clause];
        foreach (var literal in literals)
        {
            if (trail[literal] > 0)
                return;
        }
        var root = Unused;
        var isShortened = false;
        foreach (var literal in literals)
        {
            isShortened |= trail[literal] < 0;
            if (trail[literal] < 0)
                continue;
            uses[literal >> 1]++;
            var other = Root(literal >> 1);
            root = root == Unused ? other : root;
            parents[other] = root;
        }
        open.Add(new OpenClause(clause, root, isShortened));
    }

    private int Root(int variable)
    {
        while (parents[variable] != variable)
            variable = parents[variable] = parents[parents[variable]];
        return variable;
    }

    private Draft DraftOf(int variable, ref int count)
    {
        ref var owner = ref owners[Root(variable)];
        if (owner == Unused)
            owner = count++;
        if (owner == drafts.Count)
            drafts.Add(new Draft());
        return drafts[owner];
    }

    private readonly record struct OpenClause(int Number, int Variable, bool IsShortened);

    private sealed class Draft
    {
        private readonly List<int> variables = [];
        private readonly List<int> clauses = [];
        private readonly List<int> key = [];
        private long urgency;
        private int branch;

        public void Add(int variable, long ownUrgency)
        {
            variables.Add(variable);
            key.Add(variable);
            if (ownUrgency > urgency)
                (urgency, branch) = (ownUrgency, variable);
        }

        public void Add(OpenClause clause)
        {
            clauses.Add(clause.Number);
            if (clause.IsShortened)
                key.Add(~clause.Number);
        }

        public Component Finish()
        {
            var component = new Component([.. variables], [.. clauses], [.. key], branch);
            variables.Clear();
            clauses.Clear();
            key.Clear();
            urgency = 0;
            return component;
        }
    }
}
