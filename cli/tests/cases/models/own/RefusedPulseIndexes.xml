<?xml version="1.0" standalone="no"?>
<entity name="RefusedPulseIndexes" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector"/>
  <entity name="Pulse" class="ptolemy.actor.lib.Pulse">
    <property name="indexes" value="{2, 1}"/>
  </entity>
</entity>
