using HullWhite.Barriers.Benchmarks.Sweep;
using HullWhite.Barriers.Reference;
using HullWhite.Barriers.Tests.Reference;

namespace HullWhite.Barriers.Tests.Pricing;

/// <summary>Term sheets and rights against the references, against bumps, and in books.</summary>
public class StatedSheetTests
{
    [Theory]
    [MemberData(nameof(StatedSheets.WithoutRights), MemberType = typeof(StatedSheets))]
    public void ThePriceAgreesWithMonteCarlo(string name)
    {
        ReferenceCase entry = StatedSheets.Find(name);
        var (price, error) = MonteCarlo.Price(entry, paths: 20_000, steps: 16, seed: 1);
        Assert.Equal(price, entry.Model.ToModel().Value(entry.ToContract()), 4 * error);
    }

    [Theory]
    [MemberData(nameof(StatedSheets.WithoutMemory), MemberType = typeof(StatedSheets))]
    public void BothMethodsAgreeWithCrankNicolson(string name)
    {
        ReferenceCase entry = StatedSheets.Find(name);
        HullWhiteModel model = entry.Model.ToModel();

        // The dear grid is needed only for a few contracts with many jumps.
        double coarse = CrankNicolson.Extrapolated(entry, 250, 100);
        bool suffices = Math.Abs(coarse - model.Value(entry.ToContract())) < 2e-8;
        double price = suffices ? coarse : CrankNicolson.Extrapolated(entry, 500, 400);
        Assert.All(BothMethods, method => Assert.Equal(price, model.Value(entry.ToContract(), method), 3e-8));
    }

    [Theory]
    [InlineData(1e-7)]
    [InlineData(1e-9)]
    public void AStrainingContractIsWithinItsEstimate(double tolerance) =>
        Assert.All(CaseFile.Load("straining-sheets"), entry =>
        {
            HullWhiteModel model = entry.Model.ToModel();
            double fine = model.Value(entry.ToContract(), tolerance: 1e-11);
            Valuation value = model.Pricer(tolerance: tolerance).Price(entry.ToContract());
            Assert.Equal(entry.Expected!.Price, fine, 1e-9 + entry.Expected.Uncertainty);
            Assert.Equal(fine, value.Price, value.ErrorEstimate + 1e-11);
        });

    [Theory]
    [MemberData(nameof(StatedSheets.Names), MemberType = typeof(StatedSheets))]
    public void TheLadderAgreesWithBumpsOfTheInputs(string name)
    {
        ReferenceCase entry = StatedSheets.Find(name);
        RiskLadder ladder = entry.Model.ToModel().Pricer().Ladder(entry.ToContract());
        Assert.All(SheetChecks.AgainstBumps(entry, ladder), bump => AssertRelative(bump.Theirs, bump.Ours, 1e-6, 1e-6));
    }

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void ABookGivesEachTradeItsOwnPriceGreeksAndLadder(PricingMethod method)
    {
        BarrierPricer pricer = StatedSheets.All[0].Model.ToModel().Pricer(method);
        Contract[] book = [.. StatedSheets.All.Select(entry => entry.ToContract())];
        Valuation[] prices = pricer.Price(book);
        TradeResult<Greeks>[] greeks = pricer.GreeksOfEach(book);
        TradeResult<RiskLadder>[] ladders = pricer.LadderOfEach(book);
        Assert.All(book, (trade, i) =>
        {
            Assert.Equal(pricer.Price(trade).Price, prices[i].Price, 2e-9);
            Assert.Equal(pricer.Greeks(trade).Delta, greeks[i].Value.Delta, 1e-6);
            Assert.Equal(pricer.Ladder(trade).CurvePillars[1], ladders[i].Value.CurvePillars[1], 1e-6);
        });
    }

    [Theory]
    [InlineData("bermudan")]
    [InlineData("bermudan out on dates")]
    [InlineData("sinking bond with calls and puts")]
    [InlineData("exercise-bermudan-1")]
    [InlineData("exercise-callable-1")]
    public void ExerciseBoundariesAndChancesAgreeWithCrankNicolson(string name)
    {
        ReferenceCase entry = StatedSheets.All.FirstOrDefault(stated => stated.Id == name) ?? StoredCases.Find(name);
        ExerciseProfile profile = entry.Model.ToModel().Pricer().Exercise(entry.ToContract());
        var expected = ExerciseReference.Dates(entry, 200, 100).ToArray();
        Assert.Equal(expected.Select(date => date.Time), profile.Dates.Select(date => date.Time));
        Assert.Equal(entry.Model.ToModel().Value(entry.ToContract()), profile.Price, 2e-9);
        Assert.All(profile.Dates, (date, i) =>
        {
            Assert.Equal(expected[i].Chance, date.Probability, 1e-4);
            RateRange used = Assert.Single(date.ShortRates);
            double boundary = Assert.Single([used.Lower, used.Upper], double.IsFinite);
            Assert.Contains(expected[i].ShortRates, rate => Math.Abs(rate - boundary) < 2e-6);
        });
    }
}
