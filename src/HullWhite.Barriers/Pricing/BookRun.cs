using System.Collections.Concurrent;
using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// Prices one book. Trades are grouped by their barrier before any thread starts, so the numbers do not depend on the
/// threads.
/// </summary>
internal sealed class BookRun
{
    // Fitted: large enough that a group's solve is a small part of its cost, small enough to spread one barrier's
    // trades over the cores.
    private const int LargestGroup = 1024;
    private readonly HullWhiteModel _model;
    private readonly PricingSettings _settings;
    private readonly SolverSettings _solver;
    private readonly Contract?[] _book;
    private readonly int[] _next;
    private readonly IProgress<int>? _progress;
    private Exception?[]? _errors;
    private int _done;

    public BookRun(
        HullWhiteModel model,
        PricingSettings settings,
        IEnumerable<Contract> book,
        IProgress<int>? progress,
        CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(book);
        cancellation.ThrowIfCancellationRequested();
        _model = model;
        _settings = settings;
        _solver = settings.ForPrices with { Cancellation = cancellation };
        _book = book as Contract[] ?? [.. book];
        _progress = progress;
        Values = new Valuation[_book.Length];
        _next = new int[_book.Length];
    }

    public Valuation[] Values { get; }

    /// <summary>Fills in the values and the errors.</summary>
    public BookRun Run()
    {
        List<Group> groups = Groups();
        if (groups.Count <= 1 || _settings.MaxThreads == 1)
        {
            groups.ForEach(Run);
            return this;
        }

        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = _settings.MaxThreads ?? Environment.ProcessorCount,
            CancellationToken = _solver.Cancellation,
        };
        Parallel.ForEach(Partitioner.Create(groups, loadBalance: true), options, Run);
        return this;
    }

    public Exception? ErrorOf(int index) => _errors?[index];

    private List<Group> Groups()
    {
        List<Group> groups = [];
        Dictionary<(BarrierCondition, double), Group> open = [];
        Group? group = null;
        for (int i = 0; i < _book.Length; i++)
        {
            // Neighbours mostly share a barrier, so groups are filed and looked up only where it changes.
            if (group is not null && ConditionOf(i - 1) is var last && ConditionOf(i) is var next && last != next)
            {
                open[last] = group;
                group = open.GetValueOrDefault(next);
            }

            if (group is null || group.Count == LargestGroup)
            {
                groups.Add(group = new Group { First = i, Last = i });
            }

            _next[group.Last] = i;
            group.Last = i;
            group.Count++;
        }

        return groups;
    }

    /// <summary>Backward, only trades that expire together share a march.</summary>
    private (BarrierCondition, double) ConditionOf(int index) => _book[index] is BarrierOption option
        ? (option.Condition, _solver.Method == PricingMethod.IntegralTransform ? option.Expiry : 0)
        : (BarrierCondition.None, 0);

    private void Run(Group group)
    {
        _solver.Cancellation.ThrowIfCancellationRequested();
        using var arena = new Arena();
        Span<Solution> shared = group.Count > 1 && _book[group.First] is BarrierOption ? TryShared(group, arena) : [];
        for (int k = 0, index = group.First; k < group.Count; k++, index = _next[index])
        {
            try
            {
                Contract trade = _book[index]
                    ?? throw new ArgumentNullException(FormattableString.Invariant($"book[{index}]"));

                // A trade that fails in company is priced alone, so that a bad neighbour is never the cause.
                Solution value = !shared.IsEmpty && shared[k].Error <= _settings.RefusalLimit
                    && double.IsFinite(shared[k].Value)
                    ? shared[k]
                    : Valuer.Value(_model, trade, _solver);
                Values[index] = Valuer.Checked(value, trade, _settings.RefusalLimit);
            }
            catch (Exception error) when (!IsCancellation(error))
            {
                LazyInitializer.EnsureInitialized(ref _errors, () => new Exception?[_book.Length])[index] = error;
            }
        }

        if (_progress is not null)
        {
            lock (_next)
            {
                _progress.Report(_done += group.Count);
            }
        }
    }

    private Span<Solution> TryShared(Group group, Arena arena)
    {
        using var options = new Rented<BarrierOption>(group.Count);
        for (int k = 0, index = group.First; k < group.Count; k++, index = _next[index])
        {
            options.Array[k] = (BarrierOption)_book[index]!;
        }

        try
        {
            Span<Solution> values = arena.Cleared<Solution>(group.Count);
            Valuer.Value(_model, options.Span, _solver, arena, values);
            return values;
        }
        catch (Exception error) when (!IsCancellation(error))
        {
            return [];
        }
    }

    private bool IsCancellation(Exception error) =>
        error is OperationCanceledException && _solver.Cancellation.IsCancellationRequested;

    /// <summary>Trades that are priced together, linked from each to the next.</summary>
    private sealed class Group
    {
        public int First { get; init; }

        public int Last { get; set; }

        public int Count { get; set; }
    }
}
