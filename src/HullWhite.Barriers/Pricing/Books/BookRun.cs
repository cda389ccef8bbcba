using System.Runtime.ExceptionServices;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers;

/// <summary>
/// Runs a job over a book on several threads. It keeps each trade's failure, and reports progress. What else is thrown
/// reaches the caller as it is, whatever the number of threads.
/// </summary>
internal sealed class BookRun
{
    private readonly int _threads;
    private readonly IProgress<int>? _progress;
    private readonly CancellationToken _cancellation;
    private readonly Lock _reporting = new();
    private Exception?[]? _errors;
    private int _done;

    public BookRun(
        IEnumerable<Contract> book, PricingSettings settings, IProgress<int>? progress, CancellationToken cancellation)
    {
        Trades = Lists.Copy<Contract?>(book, Lists.MostTrades, nameof(book), cancellation);
        _threads = settings.MaxThreads ?? Environment.ProcessorCount;
        _progress = progress;
        _cancellation = cancellation;
    }

    public Contract?[] Trades { get; }

    public Exception? ErrorOf(int index) => _errors?[index];

    /// <summary>A result for each trade by itself.</summary>
    public TradeResult<T>[] Each<T>(Func<Contract, T> job)
        where T : class
    {
        var results = new TradeResult<T>[Trades.Length];
        Run(results.Length, index =>
        {
            T? value = Try(index, job, static (trade, job) => job(trade));
            results[index] = new TradeResult<T>(index, value, ErrorOf(index));
            return 1;
        });
        return results;
    }

    /// <summary>Runs each of some parts, which returns the number of trades that it has done.</summary>
    public void Run(int parts, Func<int, int> part)
    {
        if (parts <= 1 || _threads == 1)
        {
            for (int i = 0; i < parts; i++)
            {
                RunPart(i, part);
            }

            return;
        }

        int taken = -1;
        ExceptionDispatchInfo? failure = null;
        Parallel.For(0, Math.Min(_threads, parts), _ =>
        {
            try
            {
                for (int i; Volatile.Read(ref failure) is null && (i = Interlocked.Increment(ref taken)) < parts;)
                {
                    RunPart(i, part);
                }
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
        });
        failure?.Throw();
    }

    /// <summary>Does a job for one trade, and keeps its failure.</summary>
    public T? Try<T, TState>(int index, TState state, Func<Contract, TState, T> job)
    {
        try
        {
            return job(
                Trades[index] ?? throw new ArgumentNullException(FormattableString.Invariant($"book[{index}]")), state);
        }
        catch (Exception error) when (!IsCancellation(error))
        {
            LazyInitializer.EnsureInitialized(ref _errors, () => new Exception?[Trades.Length])![index] = error;
            return default;
        }
    }

    public bool IsCancellation(Exception error) =>
        error is OperationCanceledException && _cancellation.IsCancellationRequested;

    private void RunPart(int index, Func<int, int> part)
    {
        _cancellation.ThrowIfCancellationRequested();
        int count = part(index);
        if (_progress is not null)
        {
            lock (_reporting)
            {
                _progress.Report(_done += count);
            }
        }
    }
}
