using HullWhite.Barriers.Benchmarks.Workloads;

namespace HullWhite.Barriers.Tests.Pricing;

/// <summary>What every call on a book promises, for prices, Greeks and ladders, on one thread and on several.</summary>
public class BookRiskTests
{
    private static readonly Contract[] Book =
    [
        .. from level in Problems.Steps(0.9, 0.95, 20)
           from monitoring in (Monitoring[])[Monitoring.Continuous, Monitoring.OnDates([0.5, 1])]
           select Call.UpAndOut(level, monitoring: monitoring),
    ];

    public static TheoryData<string, int> Calls => new()
    {
        { "prices", 1 }, { "prices", 4 }, { "greeks", 1 }, { "greeks", 4 }, { "ladders", 1 }, { "ladders", 4 },
    };

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void RiskOfEachIsTheRiskOfEachAloneAndABadTradeSparesTheOthers(int threads)
    {
        Contract[] book = [.. Book, Call.UpAndOut(TimeFunction.FromFunction(t => t < 0.5 ? 0.95 : double.NaN)), null!];
        var pricer = new BarrierPricer(Market, new() { MaxThreads = threads });
        TradeResult<Greeks>[] greeks = pricer.GreeksOfEach(book);
        TradeResult<RiskLadder>[] ladders = pricer.LadderOfEach(book);
        Assert.All(Book, (trade, i) =>
        {
            Assert.Equal(pricer.Greeks(trade).Gamma, greeks[i].Value.Gamma);
            Assert.Equal(pricer.Ladder(trade).CurvePillars, ladders[i].Value.CurvePillars);
        });
        Type?[] failures = [.. Book.Select(_ => (Type?)null), typeof(ArgumentException), typeof(ArgumentNullException)];
        Assert.Equal(failures, greeks.Select(result => result.Error?.GetType()));
        Assert.Equal(failures, ladders.Select(result => result.Error?.GetType()));
        Assert.Equal(Book.Length, Assert.Throws<TradeException>(() => greeks[^2].Value).Index);
        Assert.Equal(Book.Length + 1, Assert.Throws<TradeException>(() => ladders[^1].Value).Index);
    }

    [Theory]
    [MemberData(nameof(Calls))]
    public void ProgressCountsEveryTradeBadOnesToo(string call, int threads)
    {
        List<int> reports = [];
        Run(call, threads, [.. Book, null!], reports.Add);
        Assert.Equal(reports.Distinct().Order(), reports);
        Assert.InRange(reports.Count, Book.Length, Book.Length + 1);
        Assert.Equal(Book.Length + 1, reports[^1]);
    }

    [Theory]
    [MemberData(nameof(Calls))]
    public void CancellationStopsTheBook(string call, int threads)
    {
        using var source = new CancellationTokenSource();
        int reports = 0;
        void Report(int done)
        {
            reports++;
            source.Cancel();
        }

        Assert.Throws<OperationCanceledException>(() => Run(call, threads, Book, Report, source.Token));
        Assert.InRange(reports, 1, threads);
    }

    [Theory]
    [MemberData(nameof(Calls))]
    public void AListenersExceptionArrivesAsItIs(string call, int threads)
    {
        var thrown = new TimeoutException();
        Assert.Same(thrown, Record.Exception(() => Run(call, threads, Book, _ => throw thrown)));
    }

    [Theory]
    [MemberData(nameof(Calls))]
    public void AFunctionsExceptionIsItsTradesError(string call, int threads)
    {
        var thrown = new TimeoutException();
        Contract bad = Call.UpAndOut(TimeFunction.FromFunction(t => t > 0 && t < 1 ? throw thrown : 0.95));
        Assert.Equal([thrown, .. Book.Select(_ => (Exception?)null)], Run(call, threads, [bad, .. Book]));
    }

    [Theory]
    [MemberData(nameof(Calls))]
    public void CancellationThroughALinkedTokensParentIsCancellation(string call, int threads) =>
        Assert.All([true, false], fromListener =>
        {
            using var parent = new CancellationTokenSource();
            using var linked = CancellationTokenSource.CreateLinkedTokenSource(parent.Token);
            double Cancel()
            {
                parent.Cancel();
                throw new OperationCanceledException(parent.Token);
            }

            Contract first = Call.UpAndOut(TimeFunction.FromFunction(t => t > 0 && t < 1 ? Cancel() : 0.95));
            Assert.Throws<OperationCanceledException>(() => fromListener
                ? Run(call, threads, Book, _ => Cancel(), linked.Token)
                : Run(call, threads, [first, .. Book], null, linked.Token));
        });

    [Theory]
    [InlineData("prices")]
    [InlineData("greeks")]
    [InlineData("ladders")]
    public void AnEndlessBookIsRefusedWithItsLimitOrCancelled(string call)
    {
        using var source = new CancellationTokenSource();
        int read = 0;
        IEnumerable<Contract> Endless(int cancelAt)
        {
            for (read = 1; ; read++)
            {
                if (read == cancelAt)
                {
                    source.Cancel();
                }

                yield return Call;
            }
        }

        IEnumerable<Contract> counted = Enumerable.Range(0, int.MaxValue).Select<int, Contract>(_ => Call);
        Assert.Matches("^book .* 50000000", Assert.Throws<ArgumentException>(() => Run(call, 1, counted)).Message);
        Assert.Matches("^book .* 2000000", Assert.Throws<ArgumentException>(() => Run(call, 1, Endless(0))).Message);
        Assert.Equal(2_000_001, read);
        Assert.Throws<OperationCanceledException>(() => Run(call, 1, Endless(10), null, source.Token));
        Assert.Equal(10, read);
    }

    /// <summary>Returns each trade's error.</summary>
    private static Exception?[] Run(
        string call,
        int threads,
        IEnumerable<Contract> book,
        Action<int>? report = null,
        CancellationToken token = default)
    {
        var pricer = new BarrierPricer(Flat, new() { MaxThreads = threads });
        Listener? listener = report is null ? null : new Listener(report);
        return call switch
        {
            "prices" => [.. pricer.PriceEach(book, listener, token).Select(result => result.Error)],
            "greeks" => [.. pricer.GreeksOfEach(book, listener, token).Select(result => result.Error)],
            _ => [.. pricer.LadderOfEach(book, listener, token).Select(result => result.Error)],
        };
    }
}
