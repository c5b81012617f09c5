using BoundedChoice.Encodings;
using BoundedChoice.Solving.Sat;

namespace BoundedChoice.Solving.Scoring;

/// <summary>
/// MaxSAT by the OLL method (Morgado, Dodaro and Marques-Silva 2014). The invariant is
/// mistakes = lower bound + the weight of the soft literals that are false. Each core moves weight from its literals
/// into the bound, and brings in a counter that charges for a second, third, ... false literal of that core.
/// </summary>
internal sealed class CoreGuidedSearch
{
    private const int ConflictsInStep = 1000;

    private const int MostItemsOfSmall = 5;

    private readonly ModelEncoding encoding;
    private readonly ISatSolver solver;
    private readonly ScoreSearch search;
    private readonly CoreFinder finder;

    // The literals in the order in which they came, and by code their weights.
    private readonly List<Literal> softs = [];
    private readonly Dictionary<int, int> weights = [];

    // For the soft literal "at most k of a core are false", by code: the same with k + 1.
    private readonly Dictionary<int, int> weaker = [];

    // Heavy literals go first. Until there is a witness, counters wait for the disjoint cores to run out (Berg and
    // Järvisalo 2017).
    private readonly List<ChargedCore> waiting = [];
    private readonly List<Literal[]> cores = [];

    // The first soft literals, each with the answers of which it says that one is given.
    private readonly List<(Literal Given, Tally[] Answers)> inputs = [];
    private readonly List<Counter> counters = [];
    private int threshold;

    private bool hasWitness;

    public CoreGuidedSearch(ModelEncoding encoding, ISatSolver solver, ScoreSearch search)
    {
        this.encoding = encoding;
        this.solver = solver;
        this.search = search;
        finder = new CoreFinder(solver, encoding.Domain.Items <= MostItemsOfSmall, search.Deadline);
        Lower = search.Problem.Lost;
        foreach (var rivals in Tally.ByQuestion(search.Problem.Demands))
            AddRivals(rivals);

        threshold = HeaviestBelow(int.MaxValue);
        search.ProveAtLeast(Lower);
    }

    /// <summary>What the cores have proved.</summary>
    public int Lower { get; private set; }

    /// <summary>Whether a solution has met every soft literal.</summary>
    public bool IsFinished { get; private set; }

    /// <summary>Goes on until the search is settled, or about so much more work is spent.</summary>
    public void Advance(long work)
    {
        var start = solver.Work;
        while (!search.IsSettled && !IsFinished && solver.Work - start < work)
            Step();
    }

    /// <summary>Finds cores until they add up to a score that is known.</summary>
    public static CoreGuidedSearch Prove(
        ModelEncoding encoding,
        ISatSolver solver,
        Problem problem,
        int score,
        Deadline deadline
    )
    {
        var proof = new CoreGuidedSearch(encoding, solver, new ScoreSearch(problem, deadline, score));
        proof.Advance(long.MaxValue);
        return proof.Lower == score ? proof : throw problem.Inconsistent($"the score {score} was not found again");
    }

    /// <summary>
    /// Once the cores add up to the score, a primitive attains it exactly when every soft literal can hold. The cores
    /// speak only of which demands are met, so they serve any encoding of the problem, with no further search.
    /// </summary>
    public ScoreCondition ConditionIn(ModelEncoding target)
    {
        // The deadline of the search that found the cores may have passed since.
        encoding.Formula.Checkpoint = target.Formula.Checkpoint;
        RelaxWaiting();
        var images = new Literal[encoding.Formula.Variables];
        foreach (var (own, answers) in inputs)
            images[own.Variable] = own.IsNegated ? !GivesOneOf(answers, target) : GivesOneOf(answers, target);

        var copies = new List<Counter>();
        foreach (var (counted, exceeds) in counters)
        {
            var own = Array.ConvertAll(counted, ImageOf);
            copies.Add(new Counter(own, target.Formula.Totalizer(own, own.Length)));
            foreach (var (output, image) in exceeds.Zip(copies[^1].Exceeds))
                images[output.Variable] = image;
        }
        foreach (var core in cores)
            target.Formula.Require(Array.ConvertAll(core, literal => !ImageOf(literal)));
        return new ScoreCondition(copies, softs.ConvertAll(ImageOf));

        Literal ImageOf(Literal literal) => literal.IsNegated ? !images[literal.Variable] : images[literal.Variable];
    }

    /// <summary>
    /// One question has at most one right answer. With counts w1 ≥ w2 ≥ ..., all but w1 are lost whatever happens, and
    /// w(k) − w(k+1) more are lost unless one of the k most frequent answers is given.
    /// </summary>
    private void AddRivals(Tally[] ranked)
    {
        if (ranked.Length > 1)
            ranked = [.. ranked.OrderByDescending(demand => demand.Count)];
        for (var k = 1; k <= ranked.Length; k++)
        {
            Lower += k > 1 ? ranked[k - 1].Count : 0;
            var weight = ranked[k - 1].Count - (k < ranked.Length ? ranked[k].Count : 0);
            if (weight == 0)
                continue;
            var given = GivesOneOf(ranked[..k], encoding);
            if (given == Literal.False)
                Lower += weight;
            if (given == Literal.False || given == Literal.True)
                continue;
            inputs.Add((given, ranked[..k]));
            AddWeight(given, weight);
        }
    }

    private static Literal GivesOneOf(Tally[] answers, ModelEncoding encoding) =>
        encoding.Formula.Or(Array.ConvertAll(answers, answer => encoding.Explains(answer.Observation)));

    private int WeightOf(Literal literal) => weights[literal.Code];

    private int HeaviestBelow(int weight)
    {
        var heaviest = 0;
        foreach (var each in weights.Values)
            heaviest = each < weight ? Math.Max(heaviest, each) : heaviest;
        return heaviest;
    }

    private void Step()
    {
        var assumptions = softs.FindAll(literal => WeightOf(literal) >= threshold).ToArray();
        var answer = finder.Ask(assumptions, ConflictsInStep);
        if (answer == true)
            TakeWitness();
        else if (answer == false)
            TakeCore(finder.SmallCore(assumptions));
    }

    private void TakeWitness()
    {
        search.Offer(encoding.Decode(solver));
        hasWitness = true;
        if (waiting.Count > 0)
        {
            RelaxWaiting();
            return;
        }
        var lighter = HeaviestBelow(threshold);
        IsFinished = lighter == 0;
        threshold = (lighter + 1) / 2 + lighter / 4;
    }

    private void TakeCore(Literal[] core)
    {
        if (core.Length == 0)
        {
            search.ProveInfeasible();
            return;
        }
        waiting.Add(Charge(core));
        if (hasWitness)
            RelaxWaiting();
    }

    private ChargedCore Charge(Literal[] core)
    {
        var weight = int.MaxValue;
        foreach (var literal in core)
            weight = Math.Min(weight, WeightOf(literal));
        Debug.Assert(weight > 0 && core.Distinct().Count() == core.Length, "A core is a set of live soft literals.");
        search.ProveAtLeast(Lower += weight);
        foreach (var literal in core)
            AddWeight(literal, -weight);
        cores.Add(core);
        return new ChargedCore(core, weight);
    }

    private void RelaxWaiting()
    {
        foreach (var (core, weight) in waiting)
        {
            foreach (var literal in core)
            {
                if (weaker.TryGetValue(literal.Code, out var next))
                    AddWeight(new Literal(next), weight);
            }

            if (core.Length > 1)
                AddCounter(core, weight);
        }

        waiting.Clear();
    }

    /// <summary>Charges for "at most one of the core is false".</summary>
    private void AddCounter(Literal[] core, int weight)
    {
        var failures = Array.ConvertAll(core, literal => !literal);
        var exceeds = encoding.Formula.Totalizer(failures, failures.Length);
        counters.Add(new Counter(failures, exceeds));
        AddWeight(!exceeds[1], weight);
        for (var k = 2; k < exceeds.Length; k++)
            weaker[(!exceeds[k - 1]).Code] = (!exceeds[k]).Code;
    }

    private void AddWeight(Literal literal, int weight)
    {
        if (weights.TryAdd(literal.Code, 0))
            softs.Add(literal);
        weights[literal.Code] += weight;
        Debug.Assert(weights[literal.Code] >= 0, "No literal is charged more than it weighs.");
        if (weights[literal.Code] > 0)
            return;
        weights.Remove(literal.Code);
        softs.RemoveAt(softs.FindIndex(soft => soft == literal));
    }

    private sealed record ChargedCore(Literal[] Core, int Weight);
}
