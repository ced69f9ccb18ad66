package org.miscible.casefile.keys;

import java.util.List;
import java.util.Optional;
import org.miscible.casefile.syntax.Spelling;

/** What we call the words of MODFLOW, MT3DMS, SEAWAT and Eclipse, and plain synonyms. It is loaded only after a slip. */
final class ForeignWords {
    /**
     * @param section the word of ours that holds the keys; empty if we have nothing of the kind
     * @param note any difference in meaning
     * @param local whether the words mean this only within that section
     */
    record Row(List<String> words, String section, List<String> keys, String note, boolean local) {
        /** The sentences that tell a user what to write. */
        String advice() {
            String where = section.isEmpty() ? "" : "[" + section + "]";
            String ours = keys.isEmpty() ? where : String.join(" and ", keys) + " in " + where;
            return ((ours.isEmpty() ? "" : "Use " + ours + ". ") + note).strip();
        }

        String sectionWord() {
            return section.replace(".NAME", "");
        }
    }

    /** Shorter words are too like each other to guess at. */
    private static final int SHORTEST_MISSPELT = 10;

    /** Words | our section, with ! if they mean this only there | our keys | note. */
    static final List<Row> KEYS = rows("""
            hk k k11 kh hy ks ksat k_sat hydraulic_conductivity horizontal_conductivity | medium | conductivity | Give its unit, as in 10 m/d.
            kx kxx k_x hydraulic_conductivity_x | medium | conductivity_x | Give its unit, as in 10 m/d.
            k22 ky kyy k_y hydraulic_conductivity_y | medium | conductivity_y | It is a conductivity with a unit, never a ratio.
            k33 vk kv kz kzz k_z vertical_conductivity hydraulic_conductivity_z | medium | conductivity_z | It is a conductivity with a unit, never a ratio. In a vertical 2D section, it is conductivity_y.
            vka | medium | conductivity_z | It is always a conductivity, while VKA is the ratio of horizontal to vertical if LAYVKA is not 0. In a vertical 2D section, it is conductivity_y.
            vani anisotropy vertical_anisotropy | medium | conductivity_z | That is no ratio: give the vertical conductivity itself. In a vertical 2D section, it is conductivity_y.
            hani chani trpy | medium | conductivity_y | That is no ratio: multiply this one by the conductivity along x.
            tran transmissivity | medium | conductivity | Divide the transmissivity by the thickness, which in 2D is mesh.thickness.
            vcont | medium | conductivity_z | VCONT is that divided by the distance between the centres of two layers.
            perm intrinsic_permeability | medium | permeability | Give its unit, as in 100 mD.
            permx | medium | permeability | Eclipse's is in millidarcies, so add mD. For the x direction alone, use permeability_x.
            permy | medium | permeability_y | Eclipse's is in millidarcies, so add mD.
            permz | medium | permeability_z | Eclipse's is in millidarcies, so add mD. In a vertical 2D section, it is permeability_y.
            ss | medium | specific_storage |
            sf1 storativity storage storage_coefficient | medium | specific_storage | Divide the storage coefficient by the thickness.
            compressibility | medium | specific_storage | That is density times gravity times porosity times the total compressibility of pores and fluid.
            sy sf2 specific_yield | | | There is no specific yield, since the rock is always full of water, unless the flow comes from flow.modflow. On a 2D plan, specific_storage in [medium] can stand in for it: divide by the thickness.
            laytyp laycon icelltype iconvert unconfined | | | Every cell is confined: the rock is always full of water. Remove it, or take the flow from flow.modflow.
            prsity poro phi ne n_e effective_porosity | medium | porosity |
            ntg | medium | porosity | Multiply it and the horizontal permeability by the ratio, or add ntg = apply to file(...). An Eclipse grid in mesh.file applies its own.
            al alh alpha_l alphal dispersivity | medium | longitudinal_dispersivity |
            alv | medium | longitudinal_dispersivity | It holds for vertical and horizontal flow alike.
            ath1 ath alpha_t alphat alpha_th horizontal_dispersivity | medium | transverse_dispersivity |
            ath2 atv alpha_v alpha_tv vertical_transverse_dispersivity | medium | vertical_dispersivity | It is both ATH2 and ATV of MODFLOW 6.
            trpt | medium | transverse_dispersivity | That is a length, while TRPT is a ratio: multiply it by the longitudinal dispersivity.
            trpv | medium | vertical_dispersivity | That is a length, while TRPV is a ratio: multiply it by the longitudinal dispersivity.
            dmcoef diffc molecular_diffusion diffusion_coefficient | medium | diffusion | It includes the tortuosity, but not the porosity.
            rhob rho_b dry_density | medium | bulk_density | Give its unit, as in 1.6 g/cm3.
            density | medium! | bulk_density | Give its unit, as in 1.6 g/cm3.
            kd k_d distcoef partition_coefficient | medium | distribution_coefficient | It needs a bulk_density. Give its unit, as in 0.5 L/kg.
            sp1 | medium | distribution_coefficient | That is SP1 of linear sorption. It needs a bulk_density. For other kinds, use isotherm.
            koc foc | medium | distribution_coefficient | That is Koc times the fraction of organic carbon.
            sp2 isothm sorption freundlich langmuir | medium | isotherm | Write it as in freundlich(k = 0.5, n = 0.7). Linear sorption takes distribution_coefficient.
            retardation_factor | medium | retardation |
            rc1 decay_rate lambda | medium | decay | It is a rate of first order, for sorbed solute too unless decay_sorbed is given.
            rc2 | medium | decay_sorbed |
            halflife | medium | half_life |
            prsity2 thetaim theta_im | medium | immobile_porosity | It is a share of the rock's whole volume.
            zetaim zeta mass_transfer | medium | exchange |
            ncol nrow nlay nx ny nz dimens | mesh | cells | It lists the counts along x, y and z: columns, rows and layers.
            delr delc delz dx dy dz cell_size | mesh | size cells | The size is that of the whole box, not of one cell. For uneven cells, use widths_x, widths_y and widths_z.
            length width height lx ly lz extent | mesh! | size | It lists the lengths along x, y and z.
            bottom botm tops htop | mesh! | origin size | The origin is the lowest corner of a box, and z points up. A 2D plan has a thickness. Between surfaces, use top, and bottom in [layer.NAME].
            coord zcorn specgrid grdecl egrid gdfile | mesh | file | It names an Eclipse grid, as GRDECL or EGRID.
            multx multy multz multflt faults pinch minpv | mesh | file | Write the keyword in the Eclipse grid that it names.
            xorigin yorigin xll yll | mesh | origin | It lists x, y and z of the lowest corner.
            idomain ibound icbund actnum | mesh | active | Only 0 counts, and leaves a cell out. Fixed heads go in [boundary.NAME], and fixed concentrations in [source.NAME].
            epsg projection | mesh | crs |
            lenuni itmuni length_units time_units lunit tunit | | | Each value carries its own unit, as in 10 m/d. Without one it is in metres and seconds.
            strt shead starting_head | flow | initial_head | It counts only with specific_storage. A starting concentration is initial in [transport].
            strt concentration | transport! | initial | That is the concentration at the start.
            sconc initial_concentration c0 | transport | initial |
            munit concentration_unit units | transport | unit | It is the unit of concentration, such as mg/L.
            mixelm | transport | scheme |
            hclose rclose outer_dvclose inner_dvclose | flow | tolerance | It is relative, and the default seldom needs a change.
            perlen duration total_time end_time end_date stop | time | end | It ends the whole run. There are no stress periods: a value that changes is a schedule(...).
            nper | | | There are no stress periods. Write a value that changes as schedule(0 d: 1, 30 d: 0), and give end in [time].
            nstp tsmult | time | step | That is the length of a step. Without it, steps grow and shrink by themselves.
            dt dt0 delt tstep time_step timestep | time | step | Without it, steps are chosen for you.
            percel cfl | time | courant |
            start_date start_date_time start_datetime | time | start |
            steady steady_state transient | | | A case with a [time] section is transient, and one without it is steady.
            timprs nprs | output | every | That is the time between snapshots.
            denseref density rho | fluid | density_0 | The other fluid has density_1.
            denseslp drhodc | fluid | density_1 concentration_1 | Those give a point on the line of density, and not its slope.
            viscref viscosity mu | fluid | viscosity_0 | The other fluid has viscosity_1.
            mobility_ratio viscosity_ratio | fluid | viscosity_0 viscosity_1 | Give the two viscosities themselves.
            rech recharge infiltration | recharge.NAME | rate | Give its unit, as in 200 mm/yr.
            q flux | recharge.NAME! | rate | Give its unit, as in 200 mm/yr.
            q flux pumping pumping_rate discharge flow_rate injection_rate | well.NAME | rate | It is negative for pumping. Give its unit, as in -500 m3/d.
            bhp | well.NAME | pressure |
            rw diameter | well.NAME! | radius | That is half the diameter.
            x y z position location | well.NAME! | at | It lists the coordinates.
            top bottom screen screen_top screen_bottom | well.NAME! | from to | Each is a point, with all its coordinates.
            x y z position location | probe.NAME! | at | It lists the coordinates.
            top bottom screen screen_top screen_bottom | probe.NAME! | from to | Each is a point, with all its coordinates.
            bhead ehead fixed_head constant_head | boundary.NAME | head |
            shead stage level | boundary.NAME! | head |
            cond conductance | boundary.NAME! | leakance | That is the conductance divided by the area of the boundary, in 1/d or 1/s.
            q flow flow_rate discharge | boundary.NAME! | rate | That is the total into the domain. For each unit of area, use inflow.
            flux velocity darcy_velocity | boundary.NAME! | inflow | That is for each unit of area. For a total, use rate.
            side face | boundary.NAME! | on |
            rbot | river.NAME | bottom |
            head level | river.NAME! | stage |
            cond | river.NAME | conductance | It is for each length of a line or each area of a zone, and not for each cell.
            cond | drain.NAME! | conductance | It is for each length of a line or each area of a zone, and not for each cell.
            leakance conductivity width | river.NAME! | conductance | That is the bed's conductivity over its thickness and, along a line, times the river's width.
            elev elevation | drain.NAME | level |
            head stage | drain.NAME! | level |
            smassrate mass_rate | source.NAME | rate | It is the total of the zone, and not for each cell.
            q flux load | source.NAME! | rate | It is the total rate of solute into the zone.
            """);

    static final List<Row> SECTIONS = rows("""
            dis disv disu grid domain geometry column core | mesh | |
            npf lpf upw bcf bcf6 sto dsp mst rct rock aquifer soil props | medium | |
            zone material | region.NAME | |
            buy vdf vsc pvtw water | fluid | |
            chd | boundary.NAME | head | It lies on the faces of a side, and not in cells.
            ghb | boundary.NAME | head leakance | The leakance is the conductance divided by the area.
            bc boundaries | boundary.NAME | |
            wel maw mnw mnw2 welspecs compdat wconprod wconinje pump | well.NAME | |
            rch rcha | recharge.NAME | |
            riv stream | river.NAME | |
            sfr str lak lake | river.NAME | | Its stage is given: no water is routed along it.
            drn | drain.NAME | |
            evt evta ets uzf | | | There is no evapotranspiration and no unsaturated zone. Give the net rate in [recharge.NAME], or take the flow from flow.modflow.
            hfb | region.NAME | conductivity | A barrier is a region of cells that conduct little.
            cnc | source.NAME | concentration |
            src | source.NAME | rate |
            ssm | source.NAME | | Water that enters takes the concentration of its own section, such as [well.NAME].
            obs hob tob observation monitoring piezometer | probe.NAME | |
            adv btn solute tracer | transport | |
            ic bas bas6 initial | | | Use initial in [transport] for the concentration, and initial_head in [flow] for the head.
            ims pcg nwt gcg solver | | | The solvers need no settings. Their tolerances are in [flow] and [transport].
            tdis ats schedule | time | | A value that changes in time is a schedule(...) in its own section.
            oc | output | |
            """);

    private ForeignWords() {}

    private static List<Row> rows(String table) {
        return table.lines()
                .map(line -> line.split("\\|", -1))
                .map(cells -> new Row(
                        words(cells[0]),
                        cells[1].strip().replace("!", ""),
                        words(cells[2]),
                        cells[3].strip(),
                        cells[1].contains("!")))
                .toList();
    }

    private static List<String> words(String text) {
        return text.isBlank() ? List.of() : List.of(text.strip().split(" ", -1));
    }

    /** What a word means within a section of ours. */
    static Optional<Row> keyIn(Section section, String word) {
        Section own = section == Keys.REGION || section == Keys.LAYER ? Keys.MEDIUM : section;
        return KEYS.stream()
                .filter(row -> row.sectionWord().equals(own.word) && row.words.contains(word))
                .findFirst();
    }

    /** What it means anywhere else. */
    static Optional<Row> key(String word) {
        return KEYS.stream()
                .filter(row -> !row.local && row.words.contains(word))
                .findFirst();
    }

    /** The same for a long word that is itself misspelt. */
    static Optional<Row> keyNear(String word) {
        List<String> words = KEYS.stream().flatMap(row -> row.words.stream()).toList();
        return word.length() < SHORTEST_MISSPELT
                ? Optional.empty()
                : Spelling.nearest(word, words).flatMap(ForeignWords::key);
    }

    /** FloPy numbers packages of one kind, as in wel_0 and WEL-1. */
    static Optional<Row> section(String word) {
        return SECTIONS.stream()
                .filter(row -> row.words.contains(word) || row.words.contains(word.replaceFirst("[-_]?\\d+$", "")))
                .findFirst();
    }
}
