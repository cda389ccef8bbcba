using HullWhite.Barriers.Heat;
using HullWhite.Barriers.Numerics;

namespace HullWhite.Barriers.Tests.Heat;

public class MovingWallTests
{
    /// <summary>Daniels' boundary; the figure is from pika-pikachu/Boundary-Crossing-Probabilities.</summary>
    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void MatchesDanielsExactProbability(PricingMethod method)
    {
        var problem = new MovingWallProblem(
            1, upperWall: t => 0.5 - t * Math.Log(0.25 * (1 + Math.Sqrt(1 + 8 * Math.Exp(-1 / t)))));
        Assert.Equal(0.4797493549688766, 1 - MovingWallSolver.Solve(problem, 1e-11, method).Value, 1e-11);
    }

    /// <summary>
    /// Monte Carlo figures with their standard errors, from Shao and Wang, arXiv:1205.3222, tables 1 and 2.
    /// </summary>
    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void MatchesPublishedSurvivalProbabilities(PricingMethod method)
    {
        double Survival(Func<double, double> wall) =>
            MovingWallSolver.Solve(new(1, upperWall: wall), method: method).Value;
        Assert.Equal(0.850851, Survival(t => 1 + t * t), 3 * 0.000766);
        Assert.Equal(0.803963, Survival(t => Math.Sqrt(1 + t)), 3 * 0.000859);
        Assert.Equal(0.439138, Survival(t => Math.Exp(-t)), 3 * 0.001079);
    }

    /// <summary>
    /// Ikeda-Kunitomo calls with spot and strike 100, rate 10% and volatility 15%, from Haug's table 2-10 by way of
    /// AnthonyBradford/optionmatrix.
    /// </summary>
    [Theory]
    [InlineData(90, 110, 0, 0.5, 0.5537)]
    [InlineData(70, 130, -0.1, 0.5, 4.8182)]
    [InlineData(80, 120, 0.1, 0.5, 5.0718)]
    [InlineData(90, 110, -0.1, 0.25, 0.5887)]
    public void MatchesPublishedCurvedDoubleBarriers(
        double lower, double upper, double widening, double expiry, double published)
    {
        const double Volatility = 0.15, Drift = 0.1 - 0.5 * Volatility * Volatility;
        double Wall(double level, double growth, double t) =>
            (Math.Log(level / 100) + (growth - Drift) * t) / Volatility;
        double strike = Wall(100, 0, expiry);
        var problem = new MovingWallProblem(
            expiry,
            t => Wall(lower, -widening, t),
            t => Wall(upper, widening, t),
            [new(100 * Math.Exp(Drift * expiry), Volatility, From: strike), new(-100, From: strike)]);
        Assert.All(
            BothMethods,
            method => Assert.Equal(
                published, Math.Exp(-0.1 * expiry) * MovingWallSolver.Solve(problem, 1e-8, method).Value, 3e-4));
    }

    [Theory]
    [InlineData(1e-7, 0)]
    [InlineData(1, 3)]
    [InlineData(0.02, -40)]
    [InlineData(30, 30)]
    [InlineData(5000, 5000)]
    public void MatchesTheStraightWallAtAnySpeed(double distance, double speed)
    {
        double image = distance * speed < 300
            ? Math.Exp(2 * distance * speed) * Gaussian.Distribution(-distance - speed)
            : FarImage(distance + speed);
        Assert.All(BothMethods, method =>
            Assert.Equal(
                Gaussian.Distribution(distance - speed) - image,
                MovingWallSolver.Solve(new(1, t => speed * t - distance), 1e-10, method).Value,
                1e-10));

        // With equal distance and speed the image is n(0) times Mills' ratio, here by its asymptotic series.
        static double FarImage(double z) =>
            Gaussian.Peak / z * (1 - 1 / (z * z) + 3 / Math.Pow(z, 4) - 15 / Math.Pow(z, 6));
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.45)]
    [InlineData(2)]
    public void MatchesTheFourierSeriesInAFlatCorridor(double halfWidth)
    {
        double exact = Enumerable.Range(0, 50).Sum(
            k => 4 / Math.PI * Math.Pow(-1, k) / (2 * k + 1) * Math.Exp(
                -Math.Pow((2 * k + 1) * Math.PI / halfWidth, 2) / 8));
        Assert.All(
            BothMethods,
            method => Assert.Equal(
                exact, MovingWallSolver.Solve(new(1, _ => -halfWidth, _ => halfWidth), 1e-11, method).Value, 1e-11));
    }

    /// <summary>
    /// A wall at zero from time s on leaves the paths that are positive throughout [s, 1]: arcsin(√s)/π, by Lévy's law.
    /// </summary>
    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void AWallMaySwitchOnWithoutADeclaredKnot(PricingMethod method) =>
        Assert.Equal(
            Math.Asin(Math.Sqrt(0.3)) / Math.PI,
            MovingWallSolver.Solve(new(1, t => t < 0.3 ? double.NegativeInfinity : 0), method: method).Value,
            1e-9);

    [Fact]
    public void EdgesHaveTheirPlainValues()
    {
        Assert.Equal(
            3 * Math.Exp(0.5 * 2 * 1.5 * 1.5), MovingWallSolver.Solve(new(2, payoff: [new(3, 1.5)])).Value, 1e-12);
        Assert.Equal(1, MovingWallSolver.Solve(new(0, _ => -1)).Value);
        Assert.Equal(0, MovingWallSolver.Solve(new(1, _ => 0)).Value);
    }

    [Theory]
    [InlineData(1e-300)]
    [InlineData(1e-28)]
    [InlineData(1e200)]
    public void TheScaleOfTimeDoesNotMatter(double horizon)
    {
        static double Survival(double end) =>
            MovingWallSolver.Solve(new(end, upperWall: t => Math.Sqrt(end) * (t < 0.3 * end ? 1 : 0.5))).Value;
        Assert.Equal(Survival(1), Survival(horizon), 1e-9);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5000)]
    public void ASolveStopsAsSoonAsItIsCancelled(int readsBefore)
    {
        using var source = new CancellationTokenSource();
        int reads = 0;
        double Wall(double time)
        {
            if (++reads == readsBefore)
            {
                source.Cancel();
            }

            return 1 + 0.1 * Math.Sin(300 * time);
        }

        Assert.Throws<OperationCanceledException>(
            () => MovingWallSolver.Solve(new(1, upperWall: Wall), 1e-9, PricingMethod.Automatic, source.Token));
        Assert.Equal(readsBefore, reads);
        Assert.Throws<OperationCanceledException>(
            () => MovingWallSolver.Solve(new(1), 1e-9, PricingMethod.Automatic, source.Token));
    }

    [Fact]
    public void EndlessListsAreRefusedWithTheirLimits()
    {
        static string Refusal(Func<MovingWallProblem> state) => Assert.Throws<ArgumentException>(state).Message;
        IEnumerable<int> counted = Enumerable.Range(1, int.MaxValue), uncounted = counted.Where(_ => true);
        var piece = new PayoffPiece(1);
        Assert.Matches("^payoff .* 50000000", Refusal(() => new(1, payoff: counted.Select(_ => piece))));
        Assert.Matches("^payoff .* 2000000", Refusal(() => new(1, payoff: uncounted.Select(_ => piece))));
        Assert.Matches("^knots .* 50000", Refusal(() => new(1, knots: counted.Select(i => 1e-10 * i))));
        Assert.Matches("^knots .* 50000", Refusal(() => new(1, knots: uncounted.Select(i => 1e-10 * i))));
    }

    [Fact]
    public void ProblemsAndSolutionsPrintTheirTerms()
    {
        Assert.Equal("Brownian motion up to 2 with no wall, paying 1", new MovingWallProblem(2).ToString());
        Assert.Equal(
            "Brownian motion up to 1 with an upper wall and knots [0.5], paying 3*exp(-0.5*x) for x > 0.1",
            new MovingWallProblem(1, null, _ => 1, [new(3, -0.5, From: 0.1)], [0.5]).ToString());
        Assert.Equal(
            "Brownian motion up to 1 with two walls, paying 2 pieces",
            new MovingWallProblem(1, _ => -1, _ => 1, [new(1), new(2)]).ToString());
        Assert.Equal("2 for -1 < x < 1.5", new PayoffPiece(2, 0, -1, 1.5).ToString());
        Assert.Equal("0.25 (error estimate 1.2E-10)", new MovingWallSolution(0.25, 1.234e-10).ToString());
    }

    [Fact]
    public void ACorridorThatClosesLikeASquareRootLetsNothingThrough() =>
        Assert.Equal(
            0, MovingWallSolver.Solve(new(1, t => -Math.Sqrt(1 - t) - 1e-9, t => Math.Sqrt(1 - t) + 1e-9)).Value, 1e-9);

    [Theory]
    [MemberData(nameof(Methods), MemberType = typeof(Fixtures))]
    public void AWallCountsAtTheHorizonAndAtALoneKnot(PricingMethod method)
    {
        double Survival(Func<double, double> wall, params double[] knots) =>
            MovingWallSolver.Solve(new(1, upperWall: wall, knots: knots), method: method).Value;

        // By reflection in the wall at 1, the mass that ends below 0.5 is N(0.5) − N(−1.5).
        Assert.Equal(Gaussian.Mass(-1.5, 0.5), Survival(t => t < 1 ? 1 : 0.5), 1e-9);
        Assert.Equal(
            Gaussian.Distribution(0.3 / Math.Sqrt(0.5)),
            Survival(t => t == 0.5 ? 0.3 : double.PositiveInfinity, 0.5),
            1e-9);
    }
}
