using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Tests.Numerics;

public class ExponentialSumTests
{
    /// <summary>
    /// With slopes 0, 1, 2… and no variance, the sum is a polynomial in exp(−x), whose roots can be chosen.
    /// </summary>
    [Theory]
    [InlineData(0.3)]
    [InlineData(-0.5, 0.4)]
    [InlineData(-0.7, 0.1, 0.6)]
    [InlineData(-1, -0.4, 0.2, 0.21, 0.9)]
    [InlineData(-1.2, -0.8, -0.3, 0.1, 0.5, 1.1)]
    public void FindsEveryRootThatWasPlanted(params double[] roots)
    {
        const double Variance = 0.04;
        double[] powers = [1];
        foreach (double root in roots)
        {
            powers = [.. powers.Append(0).Zip(powers.Prepend(0), (own, lower) => own - lower * Math.Exp(root))];
        }

        Term[] terms = [.. powers.Select((amount, k) => new Term(amount * Math.Exp(0.5 * k * k * Variance), k))];
        double[] ends = [.. ExponentialSum.PositiveRanges(terms, Variance, new double[2])];
        Assert.Equal(double.PositiveInfinity, ends[^1]);
        Assert.Equal(roots, ends.Where(double.IsFinite), (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void TheRangesHoldJustThePointsAtWhichARandomSumIsPositive()
    {
        const double Variance = 0.01;
        var random = new Random(1);
        int withSeveralRanges = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            // Whole slopes repeat, which also tries the netting.
            Term[] terms =
            [
                .. Enumerable.Range(0, 1 + trial % 25)
                    .Select(_ => new Term(random.NextDouble() - 0.5, random.Next(20)))
                    .OrderBy(term => term.Slope),
            ];
            double[] ends = [.. ExponentialSum.PositiveRanges(terms, Variance, new double[2])];
            withSeveralRanges += ends.Length > 2 ? 1 : 0;
            for (double x = -1; x <= 1; x += 0.013)
            {
                double at = x;
                Assert.Equal(terms.Sum(term => term.At(at, Variance)) > 0, ends.Count(end => end < at) % 2 == 1);
            }
        }

        Assert.InRange(withSeveralRanges, 30, 300);
    }

    [Theory]
    [InlineData(0.03)]
    [InlineData(-0.2)]
    [InlineData(4)]
    public void APeriodsMomentsAreTheClosedForms(double kappa)
    {
        const double Sigma = 0.01, Start = 2, End = 3.5;
        PeriodMoments moments =
            HullWhiteModel.FromCurve(DiscountCurve.Flat(0.03), kappa, Sigma).MomentsOver(Start, End);
        double Duration(double speed) => (1 - Math.Exp(-speed * (End - Start))) / speed;
        double variance = Sigma * Sigma / (kappa * kappa) * (End - Start - 2 * Duration(kappa) + Duration(2 * kappa));
        double drift = 0.5 * Math.Pow(Sigma * Duration(kappa), 2) * Math.Exp(kappa * End);
        Assert.Equal(1, moments.Variance / variance, 1e-11);
        Assert.Equal(1, moments.Drift / drift, 1e-11);
    }
}
