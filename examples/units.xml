<?xml version="1.0"?>
<!-- Figures 8 to 10 of the Ptolemy manual. For the error of figure 11, set InUnitsOf.units to seconds / inches. -->
<entity name="units" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector">
    <property name="iterations" value="1"/>
  </property>
  <property name="Units" class="ptolemy.data.unit.UnitSystem">
    <property name="meters" class="ptolemy.data.unit.BaseUnit" value="1.0">
      <property name="Length" class="ptolemy.data.unit.UnitCategory"/>
    </property>
    <property name="seconds" class="ptolemy.data.unit.BaseUnit" value="1.0">
      <property name="Time" class="ptolemy.data.unit.UnitCategory"/>
    </property>
    <property name="cm" class="ptolemy.data.expr.Parameter" value="0.01 * meters"/>
    <property name="inches" class="ptolemy.data.expr.Parameter" value="2.54 * cm"/>
    <property name="ms" class="ptolemy.data.expr.Parameter" value="0.001 * seconds"/>
  </property>
  <entity name="Const" class="ptolemy.actor.lib.Const">
    <property name="value" value="1.0 * meters"/>
  </entity>
  <entity name="Scale" class="ptolemy.actor.lib.Scale">
    <property name="factor" value="2.0 / ms"/>
  </entity>
  <entity name="InUnitsOf" class="ptolemy.actor.lib.conversions.InUnitsOf">
    <property name="units" value="inches / seconds"/>
  </entity>
  <entity name="Speed" class="ptolemy.actor.lib.gui.Display"/>
  <entity name="Inches" class="ptolemy.actor.lib.gui.Display"/>
  <relation name="r1" class="ptolemy.actor.TypedIORelation"/>
  <link port="Const.output" relation="r1"/>
  <link port="Scale.input" relation="r1"/>
  <relation name="r2" class="ptolemy.actor.TypedIORelation"/>
  <link port="Scale.output" relation="r2"/>
  <link port="Speed.input" relation="r2"/>
  <link port="InUnitsOf.input" relation="r2"/>
  <relation name="r3" class="ptolemy.actor.TypedIORelation"/>
  <link port="InUnitsOf.output" relation="r3"/>
  <link port="Inches.input" relation="r3"/>
</entity>
