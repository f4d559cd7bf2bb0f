<?xml version="1.0" standalone="no"?>
<entity name="RefusedRefinement" class="ptolemy.actor.TypedCompositeActor">
  <property name="Director" class="ptolemy.domains.sdf.kernel.SDFDirector"/>
  <entity name="Machine" class="ptolemy.domains.modal.kernel.FSMActor">
    <entity name="s" class="ptolemy.domains.modal.kernel.State">
      <property name="isInitialState" value="true"/>
      <property name="refinementName" class="ptolemy.kernel.util.StringAttribute" value="inner"/>
    </entity>
  </entity>
</entity>
