using System.Runtime.InteropServices;
using HullWhite.Barriers.Heat;

namespace HullWhite.Barriers;

/// <summary>Prices one book. Trades are batched by their barrier before any thread starts, so the numbers do not depend on the threads.</summary>
internal sealed class BookRun
{
    // Large enough that a batch's solve is a small part of its cost, small enough to spread one barrier's trades over the cores.
    private const int LargestBatch = 1024;
    private readonly HullWhiteModel _model;
    private readonly PricingSettings _settings;
    private readonly SolverSettings _solver;
    private readonly Contract?[] _book;
    private readonly IProgress<int>? _progress;
    private readonly Lock _reporting = new();
    private Exception?[]? _errors;
    private int _done;

    public BookRun(HullWhiteModel model, PricingSettings settings, IEnumerable<Contract> book, IProgress<int>? progress, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(book);
        cancellation.ThrowIfCancellationRequested();
        (_model, _settings, _solver, _book, _progress) = (model, settings, settings.ForPrices with { Cancellation = cancellation }, [.. book], progress);
        Values = new Valuation[_book.Length];
        List<List<int>> batches = Batches();
        if (batches.Count <= 1 || settings.MaxThreads == 1)
        {
            batches.ForEach(Run);
        }
        else
        {
            var options = new ParallelOptions { MaxDegreeOfParallelism = settings.MaxThreads ?? Environment.ProcessorCount, CancellationToken = cancellation };
            Parallel.For(0, batches.Count, options, i => Run(batches[i]));
        }
    }

    public Valuation[] Values { get; }

    public Exception? ErrorOf(int index) => _errors?[index];

    private List<List<int>> Batches()
    {
        List<List<int>> batches = [];
        Dictionary<BarrierCondition, List<int>> open = [];
        List<int>? vanillas = null;
        for (int i = 0; i < _book.Length; i++)
        {
            ref List<int>? batch = ref _book[i] is BarrierOption option ? ref CollectionsMarshal.GetValueRefOrAddDefault(open, option.Condition, out _) : ref vanillas;
            if (batch is null || batch.Count == LargestBatch)
            {
                batches.Add(batch = []);
            }

            batch.Add(i);
        }

        return batches;
    }

    private void Run(List<int> batch)
    {
        _solver.Cancellation.ThrowIfCancellationRequested();
        Solution[]? shared = batch.Count > 1 && _book[batch[0]] is BarrierOption ? TryShared(batch) : null;
        for (int k = 0; k < batch.Count; k++)
        {
            int index = batch[k];
            try
            {
                Contract trade = _book[index] ?? throw new ArgumentNullException(FormattableString.Invariant($"book[{index}]"));

                // A trade that fails in company is priced alone, so that a bad neighbour is never the cause.
                Solution value = shared?[k] is { } found && found.Error <= _settings.RefusalLimit && double.IsFinite(found.Value) ? found : Valuer.Value(_model, trade, _solver);
                Values[index] = BarrierPricer.Checked(value, trade, _settings.RefusalLimit);
            }
            catch (Exception error) when (!IsCancellation(error))
            {
                LazyInitializer.EnsureInitialized(ref _errors, () => new Exception?[_book.Length])[index] = error;
            }
        }

        if (_progress is not null)
        {
            lock (_reporting)
            {
                _progress.Report(_done += batch.Count);
            }
        }
    }

    private Solution[]? TryShared(List<int> batch)
    {
        var values = new Solution[batch.Count];
        try
        {
            Valuer.Value(_model, [.. batch.Select(index => _book[index]).OfType<BarrierOption>()], _solver, values);
            return values;
        }
        catch (Exception error) when (!IsCancellation(error))
        {
            return null;
        }
    }

    private bool IsCancellation(Exception error) => error is OperationCanceledException && _solver.Cancellation.IsCancellationRequested;
}
