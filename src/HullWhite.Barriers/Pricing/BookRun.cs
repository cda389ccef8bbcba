using System.Collections.Concurrent;
using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>Prices one book. Trades are batched by their barrier before any thread starts, so the numbers do not depend on the threads.</summary>
internal sealed class BookRun
{
    // Large enough that a batch's solve is a small part of its cost, small enough to spread one barrier's trades over the cores.
    private const int LargestBatch = 1024;
    private static readonly BarrierCondition NoBarrier = new(WatchedQuantity.ShortRate, null, null, Monitoring.Continuous);
    private readonly HullWhiteModel _model;
    private readonly PricingSettings _settings;
    private readonly SolverSettings _solver;
    private readonly Contract?[] _book;
    private readonly int[] _next;
    private readonly IProgress<int>? _progress;
    private Exception?[]? _errors;
    private int _done;

    public BookRun(HullWhiteModel model, PricingSettings settings, IEnumerable<Contract> book, IProgress<int>? progress, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(book);
        cancellation.ThrowIfCancellationRequested();
        (_model, _settings, _solver, _book, _progress) = (model, settings, settings.ForPrices with { Cancellation = cancellation }, book as Contract[] ?? [.. book], progress);
        Values = new Valuation[_book.Length];
        _next = new int[_book.Length];
        List<Batch> batches = Batches();
        if (batches.Count <= 1 || settings.MaxThreads == 1)
        {
            batches.ForEach(Run);
        }
        else
        {
            var options = new ParallelOptions { MaxDegreeOfParallelism = settings.MaxThreads ?? Environment.ProcessorCount, CancellationToken = cancellation };
            Parallel.ForEach(Partitioner.Create(batches, loadBalance: true), options, Run);
        }
    }

    public Valuation[] Values { get; }

    public Exception? ErrorOf(int index) => _errors?[index];

    private List<Batch> Batches()
    {
        List<Batch> batches = [];
        Dictionary<BarrierCondition, Batch> open = [];
        Batch? batch = null;
        for (int i = 0; i < _book.Length; i++)
        {
            // Neighbours mostly share a barrier, so batches are filed and looked up only where it changes.
            if (batch is not null && ConditionOf(i - 1) is var last && ConditionOf(i) is var next && last != next)
            {
                open[last] = batch;
                batch = open.GetValueOrDefault(next);
            }

            if (batch is null || batch.Count == LargestBatch)
            {
                batches.Add(batch = new Batch { First = i, Last = i });
            }

            (_next[batch.Last], batch.Last) = (i, i);
            batch.Count++;
        }

        return batches;
    }

    private BarrierCondition ConditionOf(int index) => _book[index] is BarrierOption option ? option.Condition : NoBarrier;

    private void Run(Batch batch)
    {
        _solver.Cancellation.ThrowIfCancellationRequested();
        using var arena = new Arena();
        Span<Solution> shared = batch.Count > 1 && _book[batch.First] is BarrierOption ? TryShared(batch, arena) : [];
        for (int k = 0, index = batch.First; k < batch.Count; k++, index = _next[index])
        {
            try
            {
                Contract trade = _book[index] ?? throw new ArgumentNullException(FormattableString.Invariant($"book[{index}]"));

                // A trade that fails in company is priced alone, so that a bad neighbour is never the cause.
                Solution value = !shared.IsEmpty && shared[k].Error <= _settings.RefusalLimit && double.IsFinite(shared[k].Value) ? shared[k] : Valuer.Value(_model, trade, _solver);
                Values[index] = BarrierPricer.Checked(value, trade, _settings.RefusalLimit);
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
                _progress.Report(_done += batch.Count);
            }
        }
    }

    private Span<Solution> TryShared(Batch batch, Arena arena)
    {
        using var options = new Rented<BarrierOption>(batch.Count);
        for (int k = 0, index = batch.First; k < batch.Count; k++, index = _next[index])
        {
            options.Array[k] = (BarrierOption)_book[index]!;
        }

        try
        {
            Span<Solution> values = Solution.Take(batch.Count, arena);
            Valuer.Value(_model, options.Span, _solver, values);
            return values;
        }
        catch (Exception error) when (!IsCancellation(error))
        {
            return [];
        }
    }

    private bool IsCancellation(Exception error) => error is OperationCanceledException && _solver.Cancellation.IsCancellationRequested;

    /// <summary>Trades that are priced together, linked from each to the next.</summary>
    private sealed class Batch
    {
        public int First { get; init; }

        public int Last { get; set; }

        public int Count { get; set; }
    }
}
