using HullWhite.Barriers.Benchmarks.Rivals;
using HullWhite.Barriers.Benchmarks.Workloads;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Tests.Pricing;

public class BookTests
{
    [Theory]
    [InlineData(PricingMethod.Automatic)]
    [InlineData(PricingMethod.IntegralTransform)]
    public void ASurfaceIsItsOptionsWithinTheirEstimates(PricingMethod method)
    {
        BarrierOption[] surface = Problems.Surface().Options();
        Valuation[] values = Market.Pricer(method).Price(surface);
        Assert.All(
            surface,
            (option, i) =>
                Assert.Equal(Market.Value(option, tolerance: 1e-12), values[i].Price, values[i].ErrorEstimate + 1e-12));
    }

    /// <summary>
    /// A far wall is fitted loosely, and the variance with it. That must not reach the payoffs that expire on the way.
    /// </summary>
    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    public void EarlyExpiriesUnderAFarBarrierAreTheirVanillas(int strikes)
    {
        HullWhiteModel model = HullWhiteModel.FromCurve(FlatCurve, 0.05, 0.01);
        BarrierOption[] book =
        [
            .. from expiry in (double[])[0.25, 0.5, 1, 2, 3, 4, 5, 7, 10, 15, 20, 30]
               from k in Enumerable.Range(0, strikes)
               select Swaption.Payer(0.03 + 1e-4 * k, expiry, Problems.Steps(expiry + 1, expiry + 5, 5))
                   .UpAndOut(0.174, WatchedQuantity.ForwardRate(40, 40.5)),
        ];
        Valuation[] values = model.Pricer(PricingMethod.HeatPotentials).Price(book);
        Assert.All(
            book,
            (option, i) => Assert.Equal(model.Value(option.Payoff), values[i].Price, values[i].ErrorEstimate + 1e-12));
    }

    [Fact]
    public void ALongCapUnderAFarBarrierIsItsCaplets()
    {
        double[] times = Problems.Steps(0.25, 20, 80);
        HullWhiteModel model = HullWhiteModel.FromCurve(FlatCurve, 0.1, 0.01);
        WatchedQuantity swapRate = WatchedQuantity.SwapRate(20, Problems.Steps(21, 30, 10));
        Assert.All([(0.07, swapRate), (0.19, WatchedQuantity.SimpleRate(0.25))], barrier =>
        {
            (double level, WatchedQuantity on) = barrier;
            double caplets = times.Zip(
                times[1..],
                (fixing, payment) =>
                    model.Value(CapFloor.Caplet(0.03, fixing, payment).UpAndOut(level, on), tolerance: 1e-12)).Sum();
            Assert.Equal(caplets, model.Value(CapFloor.Cap(0.03, times[0], times[1..]).UpAndOut(level, on)), 1e-10);
        });
    }

    [Fact]
    public void ManyStrikesWorkBesideWallsGatesAndStillStretches()
    {
        HullWhiteModel model =
            HullWhiteModel.FromCurve(FlatCurve, 0.1, TimeFunction.PiecewiseConstant([0.6, 0.9], [0.01, 0, 0.02]));
        TimeFunction stepped = TimeFunction.PiecewiseConstant([0.5], [0.92, 0.9]);
        Func<Payoff, BarrierOption>[] barriers =
        [
            payoff => payoff.DoubleKnockOut(0.83, stepped),
            payoff => payoff.DownAndIn(0.86, monitoring: Monitoring.OnDates([0.25, 0.5]))
                .WithRebate(0.01, RebateTiming.AtExpiry),
            payoff => payoff.UpAndOut(0.88, monitoring: Monitoring.Window(0.1, 0.5)),
        ];
        BarrierOption[] book =
        [
            .. from barrier in barriers
               from expiry in (double[])[1.3, 0.5, 0.5 + 1e-6, 0.7, 0.9]
               from strike in Problems.Steps(0.7, 1, 16)
               from payoff in (Payoff[])[BondOption.Call(strike, expiry, 5), BondOption.Put(strike, expiry, 5)]
               select barrier(payoff),
        ];
        Valuation[] values = model.Pricer(PricingMethod.HeatPotentials).Price(book);
        Assert.All(book, (option, i) => Assert.Equal(model.Value(option, tolerance: 1e-11), values[i].Price, 1e-9));
    }

    [Fact]
    public void TheNumbersDoNotDependOnTheThreads()
    {
        (HullWhiteModel model, BarrierOption[] unrelated) = Problems.Book(300);
        Contract[] book = [.. unrelated, .. Problems.Surface().Options(), Call, .. Problems.Surface().Options(), Call];
        Valuation[] serial = new BarrierPricer(model, Problems.OneThread).Price(book);
        Assert.All(
            [2, 7],
            threads => Assert.Equal(
                serial, new BarrierPricer(MarketTerms.ToModel(), new() { MaxThreads = threads }).Price(book)));
        Assert.Equal(model.Value(Call), serial[^1].Price);
        Assert.Empty(model.Pricer().Price([]));
    }

    [Fact]
    public void OneBadTradeIsIdentifiedAndSparesItsNeighbours()
    {
        TimeFunction level = TimeFunction.FromFunction(t => t < 2 ? 0.95 : double.NaN);
        Contract[] book = [Call.UpAndOut(level), BondOption.Call(0.9, 3, 5).UpAndOut(level), null!, Call];
        TradeException failure = Assert.Throws<TradeException>(() => Flat.Pricer().Price(book));
        Assert.Equal(1, failure.Index);
        Assert.Matches(@"index 1 .* level\(2.*\) is NaN", failure.Message);

        TradeResult[] results = Flat.Pricer().PriceEach(book);
        Assert.Equal(
            [null, typeof(ArgumentException), typeof(ArgumentNullException), null],
            results.Select(result => result.Error?.GetType()));
        Assert.Equal(
            [Flat.Value(book[0]), null, null, Flat.Value(Call)], results.Select(result => result.Valuation?.Price));
    }

    [Fact]
    public void ProgressRisesToTheSizeOfTheBook()
    {
        List<int> reports = [];
        Market.Pricer().Price(Problems.Book(50).Trades, new Listener(reports.Add));
        Assert.Equal(Enumerable.Range(1, 50), reports);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void ABookCanBeCancelled(int threads)
    {
        using var source = new CancellationTokenSource();
        int done = 0;
        var listener = new Listener(count =>
        {
            done = count;
            source.Cancel();
        });
        Assert.ThrowsAny<OperationCanceledException>(
            () => new BarrierPricer(Market, new() { MaxThreads = threads })
                .PriceEach(Problems.Book(500).Trades, listener, source.Token));
        Assert.InRange(done, 1, threads);
    }

    [Fact]
    public void ThePapersGridIsTheSameAsABook()
    {
        double[] prices = KnockOutProblem.Paper().Price(Problems.OneThread);
        Assert.All(CaseFile.Load("paper"), (entry, i) => Assert.Equal(entry.Expected!.Price, prices[i], 1e-9));
    }
}
