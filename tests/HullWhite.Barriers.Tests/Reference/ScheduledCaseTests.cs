using HullWhite.Barriers.Reference;

namespace HullWhite.Barriers.Tests.Reference;

/// <summary>The two reference solvers against the stored prices of contracts with schedules.</summary>
public class ScheduledCaseTests
{
    // A limit on time: the contracts that are watched more often add no mechanism.
    private const int MostDates = 30;

    [Theory]
    [InlineData("dates", 3e-7)]
    [InlineData("term-sheets", 1e-7)]
    [InlineData("exercise", 1e-6)]
    public void CrankNicolsonMatchesTheStoredPricesWithoutMemory(string file, double tolerance) => Assert.All(
        Cases(file).Where(entry => !entry.Payoff.Memory),
        entry => Assert.Equal(entry.Expected!.Price, CrankNicolson.Extrapolated(entry, 300, 300), tolerance));

    [Theory]
    [InlineData("dates")]
    [InlineData("term-sheets")]
    public void MonteCarloMatchesTheStoredPrices(string file) => Assert.All(Cases(file), entry =>
    {
        // A small price rests on few paths, and needs more of them for its standard error to be right.
        int paths = Math.Abs(entry.Expected!.Price) < 1e-4 ? 20_000 : 4000;
        var (price, error) = MonteCarlo.Price(entry, paths, steps: 10, seed: 1);
        Assert.Equal(entry.Expected.Price, price, 4 * error);
    });

    [Fact]
    public void EachSolverRefusesWhatItCannotPrice()
    {
        ReferenceCase withMemory = CaseFile.Load("term-sheets").First(entry => entry.Payoff.Memory);
        Assert.Throws<NotSupportedException>(() => CrankNicolson.Price(withMemory, 10, 10));
        Assert.Throws<NotSupportedException>(() => MonteCarlo.Price(CaseFile.Load("exercise")[0], 10, 10, seed: 1));
    }

    private static IEnumerable<ReferenceCase> Cases(string file) => CaseFile.Load(file)
        .Where(entry => (entry.Barrier.Dates ?? entry.Payoff.Calls?.Times ?? []).Length < MostDates);
}
