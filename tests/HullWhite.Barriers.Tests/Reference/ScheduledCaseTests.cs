using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Tests.Reference;

/// <summary>The two reference solvers against the stored prices of contracts with schedules.</summary>
public class ScheduledCaseTests
{
    // Each date restarts the scheme, so the contracts with hundreds of them set this bound.
    [Theory]
    [InlineData("dates", 3e-6)]
    [InlineData("term-sheets", 1e-7)]
    [InlineData("exercise", 1e-6)]
    public void CrankNicolsonMatchesEveryStoredPriceWithoutMemory(string file, double tolerance) => Assert.All(
        CaseFile.Load(file).Where(entry => !entry.Payoff.Memory),
        entry => Assert.Equal(entry.Expected!.Price, CrankNicolson.Extrapolated(entry, 300, 600), tolerance));

    [Theory]
    [InlineData("dates")]
    [InlineData("term-sheets")]
    public void MonteCarloMatchesEveryStoredPrice(string file) => Assert.All(CaseFile.Load(file), entry =>
    {
        // A small price rests on few paths, and needs more of them for its standard error to be right.
        int paths = Math.Abs(entry.Expected!.Price) < 1e-4 ? 20_000 : 4000;
        var (price, error) = MonteCarlo.Price(entry, paths, steps: 20, seed: 1);
        Assert.Equal(entry.Expected.Price, price, 4 * error);
    });

    [Fact]
    public void EachSolverRefusesWhatItCannotPrice()
    {
        ReferenceCase withMemory = CaseFile.Load("term-sheets").First(entry => entry.Payoff.Memory);
        Assert.Throws<NotSupportedException>(() => CrankNicolson.Price(withMemory, 10, 10));
        Assert.Throws<NotSupportedException>(() => MonteCarlo.Price(CaseFile.Load("exercise")[0], 10, 10, seed: 1));
    }
}
