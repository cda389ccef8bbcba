using System.Numerics;
using HullWhite.Barriers.Numerics;
using HullWhite.Barriers.Volterra;

namespace HullWhite.Barriers.Tests.Volterra;

public class PanelSystemTests
{
    private static readonly int Unknowns = Lanes.Padded(3);

    [Fact]
    public void EliminationPivotsAndSolvesEveryRightSide()
    {
        var fluxes = new double[2 * Unknowns];
        Vector<double>[] rightSides = [.. Lanes.Pack([11, 4, 4], 0), .. Lanes.Pack([-1, 1, 1], 0)];
        Elimination.Solve(SystemOf([[-1, 2, 1], [1, 0, 0], [3, 0, 0]]), rightSides, new Vector<double>[100], fluxes);
        Assert.Equal(
            [1, 2, 3, 1, -1, 0],
            [.. fluxes[..3], .. fluxes[Unknowns..(Unknowns + 3)]],
            (double a, double b) => Math.Abs(a - b) < 1e-14);
    }

    [Theory]
    [InlineData(0.05, true)]
    [InlineData(1.5, false)]
    public void IterationConvergesOnlyOnAContraction(double entry, bool converges)
    {
        Vector<double>[] flux = Lanes.Pack([0, 0, 0], 0);
        PanelSystem system = SystemOf([[entry, 0, 0], [0, 0, entry], [0, entry, 0]]);
        Assert.Equal(converges, Iteration.TrySolve(system, Lanes.Pack([1, 1, 1], 0), 1e-14, flux));
        Assert.Equal(converges, Math.Abs(flux[0][1] - 1 / (1 + entry)) < 1e-13);
    }

    /// <summary>The system I + A, from the columns of A.</summary>
    private static PanelSystem SystemOf(double[][] columns)
    {
        var system = new PanelSystem(new Vector<double>[Unknowns * Unknowns], Unknowns);
        for (int j = 0; j < columns.Length; j++)
        {
            for (int i = 0; i < system.Height; i++)
            {
                system.Row(i)[j] = Lanes.Pack(columns[j], 0)[i];
            }
        }

        return system;
    }
}
