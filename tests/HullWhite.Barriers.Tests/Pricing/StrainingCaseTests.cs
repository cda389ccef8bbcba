using HullWhite.Barriers.Benchmarks.Sweep;
using HullWhite.Barriers.Benchmarks.Workloads;
using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Tests.Pricing;

/// <summary>
/// The contracts of straining.json, each of a kind that strains the solver, against a finer solve by the other method.
/// </summary>
public class StrainingCaseTests
{
    private const string FastWall = "a wall so fast that the rounding of the clock shows in its flux";

    private static readonly Dictionary<string, ReferenceCase> Cases =
        CaseFile.Load("straining").ToDictionary(entry => entry.Id);

    public static TheoryData<string> Kinds =>
        [.. Cases.Keys.Where(id => id != FastWall && !id.StartsWith("beside", StringComparison.Ordinal))];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void EachIsWithinItsEstimate(string kind) =>
        Assert.All(BothMethods, method => AssertCovered([Cases[kind]], method));

    /// <summary>
    /// Each barrier is so near the spot, for so little variance, that the rounding of the wall is most of the estimate.
    /// </summary>
    [Theory]
    [InlineData("beside the barrier 1")]
    [InlineData("beside the barrier 2")]
    [InlineData("beside the barrier 3")]
    public void AnEarlyExpiryInABookIsWithinItsEstimate(string book) =>
        AssertCovered([Cases[book + ", early"], Cases[book + ", late"]], PricingMethod.HeatPotentials);

    /// <summary>Shorter panels only make the rounding worse.</summary>
    [Fact]
    public void RoundingOfTheClockIsNotRefinedForEver()
    {
        AssertCovered([Cases[FastWall]], PricingMethod.Automatic);

        // The transform alone may concede a stretch that double precision cannot cut.
        SweepOutcome backward = SweepOutcome.Of([Cases[FastWall]], new() { Method = PricingMethod.IntegralTransform });
        Assert.InRange(backward.Value.ErrorEstimate, backward.Error, 1e-8);
    }

    /// <summary>The wall's speed magnifies the errors of the fluxes, which the first pass must notice.</summary>
    [Fact]
    public void TheVegaOfAFastWallMatchesDifferences()
    {
        ReferenceCase entry = Cases["a fast wall at expiry, under a small volatility"];
        double PriceAt(double shift)
        {
            FunctionTerms sigma = entry.Model.Volatility;
            TimeFunction shifted =
                TimeFunction.FromFunction(time => sigma.Scale * Math.Exp(-sigma.Decay * time) + shift);
            HullWhiteModel model = entry.Model.ToModel();
            return HullWhiteModel.FromCurve(model.Curve, model.MeanReversion, shifted)
                .Value(entry.ToOption(), tolerance: 1e-12);
        }

        RiskLadder ladder = entry.Model.ToModel().Pricer().Ladder(entry.ToOption());
        AssertRelative(Differences.Derivative(PriceAt, 1e-6), ladder.VolatilityPieces[0], 1e-5);
    }

    private static void AssertCovered(ReferenceCase[] book, PricingMethod method)
    {
        SweepOutcome outcome = SweepOutcome.Of(book, new() { Method = method });
        Assert.True(outcome.IsChecked && outcome.Understatement <= 1, outcome.ToString());
    }
}
